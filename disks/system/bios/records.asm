; The BIOS's disk entries: records of 128 bytes, to and from the track buffer.
; Like all that can fail here, they return A = 0 and Z, or A = 1 and NZ: see errors.asm.

; Selects drive C and returns its header in HL, or 0. With bit 0 of E clear the disk may be another
; one, and is examined unless that was done since disks could last be changed.
select_disk:
        ld a,c
        if defined RAM_DRIVE
        cp RAM_DRIVE
        jp z,select_ram_disk
        endif
        cp DRIVES
        ld hl,no_such_drive
        jr c,_exists
        call fail_on_drive
_none:  ld hl,0
        ret
_exists:
        ld (drive),a
        push iy
        call point_at_drive
        ld a,(iy+DRIVE_RECORDS)
        or a
        jr z,_examine
        ld a,(examined_drives)
        or (iy+DRIVE_LINE)
        inc a
        jr nz,_known
        bit 0,e
        jr nz,_known
_examine:
        call recognise_disk
_known: ex (sp),iy
        pop hl
        sbc a,a
        ret z
        jr _none

point_at_buffered_drive:
        ld a,(buffered_drive)

; Points IY at drive A.
point_at_drive:
        ld iy,drive_table - DRIVE_SIZE
        ld bc,DRIVE_SIZE
_next:  add iy,bc
        dec a
        jp p,_next
        ret

home:   ld c,0
set_track:
        ld a,c
        ld (track),a
        ret

set_record:
        ld a,c
        ld (record),a
        ret

set_dma:
        ld (dma),bc
        ret

; Records are in order. The one layout that has a skew gets it from the floppy driver.
translate_record:
        ld h,b
        ld l,c
        ret

; Leaves DE behind the record.
read_record:
        if defined RAM_DRIVE
        ld a,(drive)
        cp RAM_DRIVE
        jp z,read_ram_record
        endif
        call find_record
        call z,fill_track
        ret nz
        call record_address
        ldir
        ret

; C is one of the WRITE_ kinds.
write_record:
        if defined RAM_DRIVE
        ld a,(drive)
        cp RAM_DRIVE
        jp z,write_ram_record
        endif
        push bc
        call find_record
        pop de
        ret nz
        push de
        push hl
        ld a,e
        sub WRITE_FRESH
        or b
        call nz,fill_sector             ; the sector's other records must survive
        pop hl
        pop bc
        ret nz
        ld (hl),CHANGED
        push bc
        call record_address
        ex de,hl
        ldir
        pop bc
        dec c                           ; WRITE_AT_ONCE
        jp z,flush_track
        xor a
        ret

; Gives the buffer to the record's track. Returns its sector's state at HL, and B = 0 if it is the
; first in that sector.
find_record:
        ld a,(drives_rested)
        or a
        jr nz,_other                    ; there was time to change the disk
        ld hl,(track)
        ld de,(buffered_track)
        sbc hl,de
        jr z,_sector
_other: call flush_track
        ret nz
        call empty_buffer
        ld hl,(track)
        ld (buffered_track),hl
_sector:
        ld hl,record
        ld e,(hl)
        call locate_record
        scf
        sbc a,(hl)
        ld hl,sector_not_found
        jp c,fail_on_buffered_drive
        ld hl,sector_states
        add hl,de
        xor a
        ret

; Returns the records of the selected drive's tracks in A. Turns record E into the number of sectors
; before it in DE, with B = 0 if it begins a sector. Keeps HL.
locate_record:
        push iy
        ld a,(drive)
        call point_at_drive
        ld a,(iy+DRIVE_DISK)
        and SIZE_CODE
        ld b,a
        inc b
        xor a
        ld d,a
        jr _count
_halve: srl e
        rla
_count: djnz _halve
        ld b,a
        ld a,(iy+DRIVE_RECORDS)
        pop iy
        ret

; Sets up an LDIR from the record in the buffer to the DMA address. Returns A = 0 and Z.
record_address:
        ld a,(record)
        ld bc,RECORD_SIZE
        ld l,b
        srl a
        rr l
        add a,high TRACK_BUFFER
        ld h,a
        ld de,(dma)
        xor a
        ret

track:          db 0            ; these two are also read as a word
drive:          db 0
record:         db 0
dma:            dw DEFAULT_DMA
