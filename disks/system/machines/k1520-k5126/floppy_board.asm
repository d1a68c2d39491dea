; The K5126's part of the 8272 driver: motors, data rate and DMA. FORMAT shares this file.

; The other motors keep running.
start_motor:
        ld a,(iy+DRIVE_LINE)
        cpl
        rept 4
        rrca
        endm
        ld b,a
        in a,(FLOPPY_LINES)
        or b
        and ALL_MOTORS
        jr set_motors

release_drives:
        xor a
set_motors:
        or MINI_FLOPPY
set_lines:
        out (FLOPPY_LINES),a
        ret

set_data_rate:
        in a,(FLOPPY_LINES)
        jr z,set_motors
        and ALL_MOTORS
        jr set_lines

start_dma:
        ld a,DMA_TO_MEMORY
        jr nc,_start
        ld a,DMA_FROM_MEMORY
_start: start_8257
        ret

; Halts until INT is high. It may be so already, for a drive whose motor has stopped or started.
finish_dma:
        ld a,PIO_INTERRUPT
        out (SENSE_SETUP),a
_wait:  di
        in a,(FLOPPY_SENSE)
        rrca
        jr c,_done
        ei
        halt
        jr _wait
_done:  ld a,PIO_NO_INTERRUPT
        out (SENSE_SETUP),a
        ei
        ret
