; Motors and heads of the drive at IY. The BIOS and FORMAT share this file.

; SPECIFY's two bytes, for a clock of 4 MHz, at which 8" drives step too. DRIVE_STEP_MS holds the first.
FAST_STEPS      equ 0EFh        ; 4 ms, for the K5601; the head stays down for 480 ms
SLOW_STEPS      equ 9Fh         ; 14 ms, for the K5600.10
WITH_DMA        equ 14h         ; 40 ms to load the head

SETTLE_MS       equ 15

; Selects the drive and waits up to 2.5 s for it. Carry if it has no disk.
start_drive:
        ld a,(iy+DRIVE_LINE)
        ld hl,fdc_unit
        ld (hl),4
_unit:  dec (hl)
        rlca
        jr c,_unit
        call start_motor
        ld b,250
_wait:  call test_ready
        ret z
        ld a,10
        call delay
        djnz _wait
        scf
        ret

test_ready:
        call sense_drive
        and ST3_READY
        ret

; Goes to track 0. The first time, finds out whether the drive follows fast steps.
calibrate:
        ld a,(iy+DRIVE_STEP_MS)
        or a
        jr nz,recalibrate
        ld (iy+DRIVE_STEP_MS),SLOW_STEPS
        call recalibrate
        ld (iy+DRIVE_STEP_MS),FAST_STEPS
        ld a,4
        call seek
        ld (iy+DRIVE_STEP_MS),SLOW_STEPS
        call find_track_0
        cp 4
        ret nz
        ld (iy+DRIVE_STEP_MS),FAST_STEPS
        ret

; Goes to track 0 and returns the number of steps in A. The 8272 would not tell it.
find_track_0:
        ld b,0
_out:   call sense_drive
        and ST3_TRACK_0
        jr z,_there
        ld a,(iy+DRIVE_POSITION)
        sub 1
        jr c,_there
        call move_head
        inc b
        jr _out
_there: call recalibrate
        ld a,b
        ret

; The 8272 gives up after 77 steps. Changes only AF.
recalibrate:
        ld (iy+DRIVE_POSITION),0
        call _once
_once:  call specify
        ld a,FDC_RECALIBRATE
        call fdc_command
        jr wait_for_head

; Goes to A steps from track 0, and changes only AF.
move_head:
        ld (iy+DRIVE_POSITION),a
        call specify
        ld a,FDC_SEEK
        call fdc_command
        ld a,(iy+DRIVE_POSITION)
        call fdc_send
wait_for_head:
        ld a,FDC_SENSE_INTERRUPT
        call fdc_send
        call take_result
        in a,(FDC_STATUS)
        and FDC_SEEKING
        jr nz,wait_for_head
        ret

specify:
        ld a,WITH_DMA

; Gives the 8272 the drive's step time, and A as the second byte.
specify_with:
        push af
        xor a
        call set_data_rate
        ld a,FDC_SPECIFY
        call fdc_send
        ld a,(iy+DRIVE_STEP_MS)
        call fdc_send
        pop af
        jp fdc_send

; Goes to cylinder A of the disk, and to its second track if carry is set.
seek_cylinder:
        ld hl,fdc_unit
        res FDC_SIDE_1_BIT,(hl)
        jr nc,_side
        set FDC_SIDE_1_BIT,(hl)
_side:  ld hl,ids_left
        ld (hl),0
        bit DOUBLE_STEP_BIT,(iy+DRIVE_DISK)
        jr z,seek
        add a,a

; Goes to A steps from track 0.
seek:   cp (iy+DRIVE_POSITION)
        ret z
        call move_head
        ld a,SETTLE_MS

; Waits A milliseconds.
delay:  push bc
_ms:    ld b,CLOCK_KHZ / 17 - 1
_turn:  nop
        djnz _turn
        dec a
        jr nz,_ms
        pop bc
        ret

ids_left:       db 0            ; see read_id
