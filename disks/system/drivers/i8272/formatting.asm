; Writing whole tracks, for format/tracks.asm. The machine provides `begin_formatting` and
; `hand_back_drive`.

ID_LIST         equ DRIVER_MEMORY

format_track:
        call seek_side
        call measure_sectors
        bit HALF_TRACKS_BIT,(iy+DRIVE_DISK)
        jr z,write_sectors
        add a,a
        jr write_sectors

; One sector that is longer than the track, and so overwrites its own ID field.
erase_track:
        ld a,6                          ; 8K
        ld (ID_SIZE),a
        ld a,1
        call seek_side
        ld a,1
        jr write_sectors

seek_side:
        ld (ID_SIDE),a
        rrca
        ld a,(ID_CYLINDER)
        jp seek_cylinder

; Formats A sectors.
write_sectors:
        push af
        ld b,a
        ld de,ID_LIST
        xor a
_sector:
        inc a
        ld (ID_SECTOR),a
        push bc
        ld hl,SECTOR_ID
        ld bc,4
        ldir
        pop bc
        djnz _sector
        ld c,e
        ld de,ID_LIST
        scf
        call start_dma
        ld a,FDC_FORMAT
        call track_command
        ld a,(ID_SIZE)
        call fdc_send
        pop af
        call fdc_send
        call choose_gap
        call fdc_send
        ld a,(SECTOR_DATA)
        call fdc_send
        call finish_dma
        call take_result
        and ST0_NOT_READY
        ret z
        ld de,no_disk_text
        jp give_up

; Returns the bytes of the gap behind each sector.
choose_gap:
        ld a,100
        bit LARGE_SECTORS_BIT,(iy+DRIVE_DISK)
        ret nz
        ld a,50
        bit IN_FM_BIT,(iy+DRIVE_DISK)
        ret z
        ld a,27
        ret

; A search for a sector that no disk has ends at the second index pulse. From one such end to the
; next, 8" takes 333 ms and 5.25" 400 ms.
test_8_inch:
        call _search
_search:
        ld a,FDC_READ
        call track_command
        ld b,7
_byte:  ld a,0FFh
        call fdc_send
        djnz _byte
_wait:  ld a,4
        call delay
        inc b
        in a,(FDC_STATUS)
        add a,a
        jr nc,_wait
        call take_result
        ld a,b
        cp 367 / 4
        ret
