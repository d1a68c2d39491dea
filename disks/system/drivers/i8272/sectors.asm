; Reading and writing one sector at a time, for bios/track.asm.

READ_GAP        equ 7
SKEWED_SECTORS  equ 26          ; such tracks have Digital Research's skew of 6

; No 8" track fills the buffer's last K.
SPARE_SECTOR    equ TRACK_BUFFER + 4096

; The first call on a track reads an ID field. From there the sectors are counted on, once round.
read_id:
        ld a,(ids_left)
        or a
        jr nz,_count
        call find_id
        scf
        ret nz
        call measure_sectors
        inc a
_count: dec a
        ld (ids_left),a
        jr z,_over
        call measure_sectors
        ld b,a
        ld hl,ID_SECTOR
        ld a,(hl)
        inc (hl)
        cp b
        jr c,_next
        ld (hl),1
_next:  xor a
        ret
_over:  sub 2                           ; NZ and carry
end_field:
        ret

read_sector:
        ld a,FDC_READ
        or a
        jr move_sector

write_sector:
        ld a,FDC_WRITE
        scf

move_sector:
        push de
        push af
        call measure_sectors
        ld b,h
        ld c,l
        pop af
        push bc
        push af
        call start_dma
        pop af
        call send_sector_command
        call finish_dma
        call take_result
        pop bc
        pop hl
        call judge_transfer
        ret nz

; The checksum takes so long that the next sector goes by, so it is made only where it is used.
        ld a,(ID_SECTOR)
        dec a
        jr nz,_done
        ld a,(buffered_track)
        cp (iy+DRIVE_DIRECTORY)
        jr nz,_done
        ld d,l
        ld e,l
_sum:   ld a,(hl)
        add a,e
        ld e,a
        add a,d
        ld d,a
        cpi
        jp pe,_sum
        ld c,d
_done:  xor a
        ret

; Where there may be no memory to read it to, the CPU takes the bytes itself. It has 26 us for each.
check_sector:
        ld de,SPARE_SECTOR
        bit EIGHT_INCH_BIT,(iy+DRIVE_DISK)
        jr nz,read_sector
        ld a,WITH_DMA + 1               ; without
        call specify_with
        di
        ld a,FDC_READ
        call send_sector_command
        ld c,FDC_STATUS
        ld de,0
_wait:  in b,(c)
        jp p,_wait
        in a,(FDC_DATA)
        bit FDC_EXECUTING_BIT,b
        jr z,_end
        add a,e
        ld e,a
        add a,d
        ld d,a
        jp _wait
_end:   ei
        ld c,d
        ld (fdc_result),a
        call take_result_behind_st0
        call specify

; Z if the sector was sound. With no TC, the 8272 ends by running out of sectors.
judge_transfer:
        ld a,(fdc_result)
        and ST0_FAILED
        ret z
        ld a,(fdc_result + 1)
        xor ST1_END_OF_CYLINDER         ; carry would end the attempt
        ret

take_result_behind_st0:
        push hl
        ld hl,fdc_result + 1
        jp take_rest_of_result

; Sends command A for the sector of SECTOR_ID alone.
send_sector_command:
        call track_command
        ld a,(ID_CYLINDER)
        call fdc_send
        ld a,(ID_SIDE)
        call fdc_send
        call number_on_disk
        call fdc_send
        ld b,a
        ld a,(ID_SIZE)
        call fdc_send
        ld a,b
        call fdc_send
        ld a,READ_GAP
        call fdc_send
        ld a,RECORD_SIZE                ; counts for SECTORS_128 alone
        jp fdc_send

; Returns the number that ID_SECTOR has on the disk, where the track may be a half or have a skew.
number_on_disk:
        call measure_sectors
        ld b,a
        cp SKEWED_SECTORS
        ld a,(ID_SECTOR)
        jr z,_skew
        bit HALF_TRACKS_BIT,(iy+DRIVE_DISK)
        ret z
        ld hl,fdc_unit
        bit FDC_SIDE_1_BIT,(hl)
        ret z
        add a,b
        ret
_skew:  dec a
        ld c,a
        add a,a
        add a,c
        cp 3 * SKEWED_SECTORS / 2       ; from there on, the ones that were left out
        ccf
        rla
_round: sub b
        jr nc,_round
        adc a,b
        ret
