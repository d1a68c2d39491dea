; The 1715W's part of the 8272 driver: motors, data rate and DMA. FORMAT shares this file.

; The other motors keep running. Both halves of the port get the bits, as from Robotron's programs.
start_motor:
        xor a
        call set_data_rate
        ld a,(iy+DRIVE_LINE)
        rept 4
        rrca
        endm
        and (iy+DRIVE_LINE)
        cpl
        ld hl,motors
        or (hl)
        jr set_motors

release_drives:
        ld a,FDC_RESTING
        out (FLOPPY_CONTROL),a
        xor a
set_motors:
        ld (motors),a
        out (MOTORS),a
finish_dma:
        ret

set_data_rate:
        ld a,FDC_WORKING
        jr z,_set
        ld a,FDC_WORKING | FDC_8_INCH
_set:   out (FLOPPY_CONTROL),a
        ret

start_dma:
        sbc a,a
        and 4
        inc a
        ld (_direction),a
        ld (_address),de
        dec bc
        ld (_length),bc
        ld hl,_program
        ld bc,DMA + 256 * (_end - _program)
        otir
        ret

; A fixed port takes its address only as the source, so it is loaded as that first.
_program:
        db DMA_RESET, 79h               ; from port B to port A
_address:
        dw 0
_length:
        dw 0
        db 14h, 28h                     ; A is memory and counts up; B is a port and stays
        db 85h, FDC_DACK, 82h           ; a byte at a time, while RDY is low
        db DMA_LOAD
_direction:
        db 0, DMA_LOAD, DMA_ENABLE
_end:

motors: db 0
