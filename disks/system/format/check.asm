; Reading the new disk back, and writing the system to it. Both go through the BIOS.

B_SCREEN        equ 36h
SYSTEM_COLUMNS  equ RECORD_SIZE + 5     ; see `made_for` in the boot header
SYSTEM_DESCRIPTIONS equ system_image + 64h

check_disk:
        ld de,line_end
        call print
        ld a,(drive_number)
        ld c,a
        ld e,0
        ld a,B_SELDSK
        call call_bios
        ld a,h
        or l
        jr z,disk_is_bad
        ld bc,SECTOR_DATA
        ld a,B_SETDMA
        call call_bios
        xor a
_cylinder:
        push af
        ld de,checking_text
        call show_progress
        pop af
        push af
        call tracks_of_cylinder
_track: push bc
        call check_track
        pop bc
        inc c
        djnz _track
        pop bc
        inc b
        ld a,(ix+LAYOUT_CYLINDERS)
        cp b
        ld a,b
        jr nz,_cylinder
        ret

; Reads the first record of each sector of track C.
check_track:
        ld b,0
        ld a,B_SETTRK
        call call_bios
        ld c,0
_sector:
        push bc
        ld e,B_READ
        call transfer_record
        pop bc
        ld a,c
        add a,(ix+LAYOUT_SECTOR_RECORDS)
        call end_of_track
        jr nz,_sector
        ret

; Puts record number A into C. Z, and C = 0, if the track has no such record.
end_of_track:
        ld c,a
        sub (ix+LAYOUT_RECORDS)
        ret nz
        ld c,a
        ret

; Calls BIOS entry E for record C of the current track.
transfer_record:
        push de
        ld b,0
        ld a,B_SETSEC
        call call_bios
        pop de
        ld a,e
        ld c,WRITE_FRESH
        call call_bios
        or a
        ret z
disk_is_bad:
        ld de,unreadable_text
        jp finish

; The new system is made for the screen that is in use.
write_system:
        ld a,B_SCREEN
        call call_bios
        ld a,c
        ld (system_image + SYSTEM_COLUMNS),a
        if defined DESCRIBES_TRACKS
        call describe_tracks
        endif
        ld hl,system_image
        ld bc,0                         ; track and record
        ld d,SYSTEM_RECORDS
_record:
        push de
        push hl
        push bc
        push bc
        ld b,h
        ld c,l
        ld a,B_SETDMA
        call call_bios
        pop bc
        push bc
        ld c,b
        ld b,0
        ld a,B_SETTRK
        call call_bios
        pop bc
        ld e,B_WRITE
        call transfer_record
        pop bc
        ld a,c
        inc a
        call end_of_track
        jr nz,_next
        inc b
_next:  pop hl
        ld de,RECORD_SIZE
        add hl,de
        pop de
        dec d
        jr nz,_record
        ld c,F_RESET_DISKS              ; writes the last track
        call SYSTEM_CALL
        ld de,system_text
        jp print

        if defined DESCRIBES_TRACKS
; The ordinary tracks and the two of cylinder 0 are all alike.
describe_tracks:
        ld hl,0F002h
        ld (system_image),hl
        push ix
        pop hl
        ld bc,LAYOUT_CYLINDERS
        add hl,bc
        ld de,SYSTEM_DESCRIPTIONS
        ld c,8
        ldir
        ld hl,SYSTEM_DESCRIPTIONS
        ld c,2 * 8
        ldir
        ret
        endif

checking_text:  db CR, "Checking$"
system_text:    db CR, LF, "The system is on it. COPY adds programs.$"
