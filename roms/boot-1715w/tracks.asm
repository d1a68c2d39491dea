; The 1715W's part of records.asm: the room in its buffer, and the order and length of its tracks.

MOST_RECORDS    equ 77 * 26 * 8 ; that S550 counts through on a disk with no track descriptions

; The sector buffer shrinks before a system that loads into it, down to one sector of 1 KB.
make_room:
        call expect_sectors
        ld hl,RECORD_SIZE - 1
        add hl,de
        jp c,not_system         ; the record would wrap round to 0000h
        ld a,d
        cp high ROM_SIZE
        jp c,not_system
        ld a,h
        cp high CONTROL_RECORD
        ret c
        ld a,d
        ld hl,buffer_end
        cp (hl)
        ret nc
        cp BUFFER_PAGE + 4
        jp c,not_system
        ld (hl),a
        jp empty_buffer

; As under S550, side 1 follows side 0 if this track's description names two sides or their order.
next_track:
        ld hl,(cylinder)        ; and the side in H
        ld a,(iy + TWO_SIDED)
        or (iy + ALTERNATING)
        jr z,next_cylinder
        ld a,h
        xor 1
        ld h,a
        jr nz,track_found
next_cylinder:
        inc l
        ld a,l
        cp MOST_CYLINDERS
        jp nc,not_system
track_found:
        ld (cylinder),hl
        jp empty_buffer

; For a disk with no track descriptions, S550 takes these figures whatever the disk has. DE is the
; control record's number, or else the start of a directory.
count_sectors:
        ld hl,MOST_RECORDS
        or a
        sbc hl,de
        jp c,not_system
        ld hl,not_system_text
        ld (read_failure),hl
        ld (iy + SECTORS),26
        ld a,(iy + RECORDING)
        cp 2                    ; 5.25" FM
        ret nz
        ld (iy + SECTORS),9
        ret

; A sector that cannot be read is a fault of the disk, except where nothing but a guess led to it:
; from `count_sectors` until a control record has been read.
expect_sectors:
        ld hl,read_error_text
        ld (read_failure),hl
        ret
