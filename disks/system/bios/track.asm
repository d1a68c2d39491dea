; The track buffer. Sectors are read and written in the order in which they reach the head.
;
; A floppy driver serves this file, recognise.asm and FORMAT. IY is the drive (see drive.inc), and
; DRIVE_DISK has the recording and the size of the sectors. Unless it says otherwise here, a routine
; may change AF, BC, DE and HL.
;
;   start_drive     selects the drive and waits for it. Carry if it has no disk
;   release_drives  lets all motors stop. Changes only AF, as an interrupt calls it
;   test_ready      Z if the disk is still there. Changes only AF
;   test_protection a macro: Z if the disk is write-protected. Changes only AF
;   calibrate       goes to track 0, as the first move on a disk
;   find_track_0    the same later on; returns the steps that it took in A. Keeps DE
;   seek            goes to A steps from track 0
;   seek_cylinder   goes to cylinder A of the disk, and to its second track if carry is set
;   probe           the same, and then reads an ID field to SECTOR_ID. Z if there is one
;   find_recording  the same in each recording in turn. DRIVE_DISK keeps the last that was tried
;   read_id         puts into SECTOR_ID the sector that can be served next. Z if there is one; carry
;                   to end the attempt. A controller that finds sectors by itself may count on from
;                   the first that it has seen
;   read_sector     reads that sector to DE. Z if it is sound, with a checksum of it in E and C
;   check_sector    the same, but leaves the memory alone
;   write_sector    writes it from DE, and returns likewise
;   end_field       follows each `read_id`, and what was done with its sector. Changes only A
;
; Only the checksum of sector 1 is used.
;
; A timer provides `stop_rest_timer`, which changes only A, and `start_rest_timer`, which keeps AF
; and HL. Three seconds after the start, its interrupt sets `drives_rested` and calls
; `release_drives`.

; The states of a sector
ABSENT          equ 0
WANTED          equ 1
PRESENT         equ 2
CHANGED         equ 3
COMPARED        equ 4           ; see check_same_disk

        if defined ALL_RECORDINGS
MOST_SECTORS    equ 26
        else
MOST_SECTORS    equ 16
        endif
ATTEMPTS        equ 3

; Writes what is buffered, asking the user if that fails, and trusts no disk to stay.
settle_disks:
        call flush_track
        jr z,forget_disks
        call complain
        jr settle_disks

; Drops the buffer unwritten.
forget_disks:
        ld hl,NO_DRIVES
        ld (examined_drives),hl         ; and disks_in_doubt

empty_buffer:
        ld hl,sector_states
        ld b,MOST_SECTORS
        xor a
        ld (drives_rested),a
_sector:
        ld (hl),a
        inc hl
        djnz _sector
        ret

; Makes sure of the sector whose state is at HL, and reads the rest of the track along with it.
fill_track:
        ld a,(hl)
        cp PRESENT
        jr nc,fill_sector
        push hl
        call locate_record
        ld e,a                          ; the record behind the last
        call locate_record
        ld b,e
        ld hl,sector_states
_sector:
        ld a,(hl)
        or a
        jr nz,_next
        inc (hl)
_next:  inc hl
        djnz _sector
        pop hl

; Makes sure of the sector whose state is at HL.
fill_sector:
        ld a,(hl)
        and PRESENT
        xor PRESENT
        ret z
        ld a,WANTED
        ld (hl),a
        jr transfer

flush_track:
        ld a,CHANGED
        call find_state
        jp nz,all_done
        ld a,(disks_in_doubt)
        or a
        call nz,check_same_disk
        ret nz
        ld hl,never_present
        ld a,CHANGED

; Reads or writes the sectors in state A. It is enough if the one at HL becomes PRESENT.
transfer:
        ld (state_to_serve),a
        push iy
        push hl
        call point_at_buffered_drive
        call begin_access
        pop de
        jr c,_failed
        ld a,(state_to_serve)
        cp CHANGED
        jr nz,_start
        test_protection
        ld hl,write_protected
        jr z,_failed
_start: ld b,ATTEMPTS
_attempt:
        push bc
        push de
        call serve_track
        call end_field
        pop de
        pop bc
        jr z,_done
        ld a,(de)
        cp PRESENT
        jr z,_done
        push bc
        call find_track_0
        pop bc
        djnz _attempt
        call test_ready
        ld hl,no_disk                   ; any more
        jr nz,_failed
        ld hl,(trouble)
_failed:
        call fail_on_buffered_drive
        jr _end
_done:  xor a
_end:   pop iy
        jp start_rest_timer

; Carry, with the reason in HL, if the drive at IY is not ready. `start_rest_timer` ends the access.
begin_access:
        call stop_rest_timer
        call start_drive
        ld hl,no_disk
        ret

; One attempt: a little over one turn of the most sectors. Z if no sector is left to serve.
serve_track:
        ld hl,sector_not_found
        ld (trouble),hl
        ld a,(iy+DRIVE_DISK)
        and TWO_SIDES | HALF_TRACKS
        ld a,(buffered_track)
        jr z,_seek
        rra
_seek:  ld (cylinder),a
        call seek_cylinder
        ld b,2 * MOST_SECTORS + 4
_field: push bc
        call read_id
        call z,serve_sector
        call end_field
        pop bc
        ret c
        push bc
        ld a,(state_to_serve)
        call find_state
        pop bc
        jr nz,all_done
        djnz _field
        inc b
        ret
all_done:
        xor a
        ret

; Serves the sector whose ID field has just passed, if it is due. Carry and NZ if the track is not
; the right one. The gap passes meanwhile: see the PIO board's write_sector before adding to this.
serve_sector:
        ld hl,(cylinder)
        ld a,(ID_CYLINDER)
        cp l
        scf
        ret nz
        ld a,(ID_SIZE)
        xor (iy+DRIVE_DISK)
        and SIZE_CODE
        scf
        ret nz
        ld a,(ID_SECTOR)
        dec a
        cp MOST_SECTORS
        ret nc
        ld e,a
        ld d,0
        ld hl,sector_states
        add hl,de
        ld e,d
        bit LARGE_SECTORS_BIT,(iy+DRIVE_DISK)
        jr z,_small
        add a,a
        add a,a
_small:
        if defined ALL_RECORDINGS
        bit 0,(iy+DRIVE_DISK)           ; clear for SECTORS_128
        jr nz,_page
        rra
        rr e
        endif
_page:  add a,high TRACK_BUFFER
        ld d,a
        ld a,(state_to_serve)
        xor (hl)
        ret nz
        push hl
        bit 1,(hl)                      ; CHANGED
        jr nz,_write
        bit 2,(hl)                      ; COMPARED
        ld hl,bad_sector
        ld (trouble),hl
        jr nz,_compare
        call read_sector
        jr _moved
_compare:
        call check_sector
        pop hl
        ret nz
        ld a,c
        xor (iy+DRIVE_MARK)
        jr nz,_other
        ld a,e
        xor (iy+DRIVE_MARK+1)
        jr z,_served
_other: ld hl,another_disk
        ld (trouble),hl
        scf
        ret
_write: call write_sector
_moved: pop hl
        ret nz
_served:
        ld (hl),PRESENT
        ld a,(buffered_track)
        xor (iy+DRIVE_DIRECTORY)
        ret nz
        ld a,l
        xor low sector_states
        ret nz
        ld (iy+DRIVE_MARK),c
        ld (iy+DRIVE_MARK+1),e
        ret

; Someone who is asked whether to retry may put another disk in, which the buffer would ruin. So
; until disks are next forgotten, nothing is written before the directory's first sector has shown
; the checksum that it last had. The buffer may be full: the sector is read without being stored.
check_same_disk:
        push iy
        call point_at_buffered_drive
        ld a,(iy+DRIVE_DIRECTORY)
        pop iy
        ld hl,buffered_track
        ld b,(hl)
        ld (hl),a
        inc hl
        inc hl
        ld c,(hl)                       ; sector_states
        push bc
        push hl
        ld a,COMPARED
        ld (hl),a
        call transfer
        pop hl
        pop bc
        ld (hl),c
        dec hl
        dec hl
        ld (hl),b
        ret

; Z if some sector is in state A.
find_state:
        ld hl,sector_states
        ld bc,MOST_SECTORS
        cpir
        ret

buffered_track: db 0            ; these two are also read as a word
buffered_drive: db 0
sector_states:  ds MOST_SECTORS, ABSENT
never_present:  db ABSENT
state_to_serve: db 0
cylinder:       db 0
trouble:        dw 0            ; what to say if the transfer fails
examined_drives: db NO_DRIVES   ; a clear bit for each, as in DRIVE_LINE
disks_in_doubt: db 0
drives_rested:  db 0
