; Commands to the 8272, and their results. The BIOS and FORMAT share this file.

; As `fdc_command`, for one that reads or writes in the disk's recording. Changes B too.
track_command:
        ld b,(iy+DRIVE_DISK)
        bit IN_FM_BIT,b
        jr nz,_rate
        or FDC_MFM
_rate:  push af
        bit EIGHT_INCH_BIT,b
        call set_data_rate
        pop af
        bit HALF_TRACKS_BIT,b
        jr z,fdc_command
        call fdc_send
        ld a,(fdc_unit)
        res FDC_SIDE_1_BIT,a            ; it stands for the second half
        jr fdc_send

; Sends command A, and the drive and side. Changes only A.
fdc_command:
        call fdc_send
        ld a,(fdc_unit)

; Sends A, and changes nothing.
fdc_send:
        push af
        call wait_for_fdc
        pop af
        out (FDC_DATA),a
        ret

; Returns carry if the 8272 has a byte to give. Its status may lag by 24 us.
wait_for_fdc:
        if CLOCK_KHZ > 2500
        ex (sp),hl
        ex (sp),hl
        endif
_busy:  in a,(FDC_STATUS)
        add a,a
        jr nc,_busy
        add a,a
        ret

; Waits for the result and puts it at `fdc_result`. Returns its first byte, and changes only AF.
take_result:
        push hl
        ld hl,fdc_result
take_rest_of_result:
        call wait_for_fdc
        jr nc,_done
        in a,(FDC_DATA)
        ld (hl),a
        inc hl
        jr take_rest_of_result
_done:  pop hl
        ld a,(fdc_result)
        ret

; Returns the complement of ST3, and changes only AF.
sense_drive:
        ld a,FDC_SENSE_DRIVE
        call fdc_command
        call take_result
        cpl
        ret

; As `probe`, in each recording in turn.
find_recording:
        call seek_cylinder
        ld hl,_recordings
_try:   ld a,(iy+DRIVE_DISK)
        and low ~RECORDING
        or (hl)
        ld (iy+DRIVE_DISK),a
        push hl
        call find_id
        pop hl
        ret z
        bit HALF_TRACKS_BIT,(hl)        ; the last
        inc hl
        jr z,_try
        ret
_recordings:
        db MFM_5_INCH, FM_5_INCH, FM_8_INCH, MFM_8_INCH

; Goes to a track as `seek_cylinder` does, and reads an ID field to SECTOR_ID. Z if there is one.
probe:  call seek_cylinder
find_id:
        ld a,FDC_READ_ID
        call track_command
        call take_result
        and ST0_FAILED
        ret nz
        ld hl,fdc_result + 3
        ld de,SECTOR_ID
        ld bc,4
        ldir
        ret

; Returns the sectors of a track in A, and the bytes of a sector in HL. Keeps C and DE.
measure_sectors:
        ld a,(iy+DRIVE_DISK)
        and SIZE_CODE
        ld b,a
        ld a,(iy+DRIVE_RECORDS)
        ld hl,RECORD_SIZE
        ret z
_double:
        add hl,hl
        rra
        djnz _double
        ret

fdc_unit:       db 0            ; with FDC_SIDE_1_BIT
fdc_result:     ds 7
