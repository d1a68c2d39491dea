; The 1715W's part of the BIOS: its interrupt vectors, its own few routines, and its drivers.

INTERRUPT_STACK_SIZE equ 8
SECOND_FONT     equ 10h

reboot: di
        xor a
        out (BANKS),a
        rst 0

choose_font:
        ccf
        sbc a,a
        and SECOND_FONT
        out (FONT_CHOICE),a
        ret

; The CTC's channel 3 needs a vector that ends in 110b.
        ds (6 - $) & 7
vectors:
timer_vector:   dw timer_interrupt
key_vector:     dw key_interrupt

; Copies BC bytes, at least two, from HL to DE. A names their banks. The DMA keeps the bus until it
; is done.
move_between_banks:
        ld (_from),hl
        ld (_to),de
        dec bc
        ld (_length),bc
        ld hl,_program
        ld bc,DMA + 256 * (_end - _program)
        di
        out (BANKS),a
        otir
        ld a,SYSTEM_BANKS
        out (BANKS),a
        ei
        ret
_program:
        db DMA_RESET, 7Dh               ; from port A to port B
_from:  dw 0
_length:
        dw 0
        db 14h, 10h                     ; both are memory and count up
        db 0ADh                         ; continuously
_to:    dw 0
        db DMA_LOAD, DMA_FORCE_READY, DMA_ENABLE
_end:

        include "screen_copy.asm"
        include "ram_disk.asm"
        include "floppy_board.asm"
        include "drivers/keyboard_1715.asm"
        include "drivers/i8275.asm"
        include "drivers/ctc_timer.asm"
        include "drivers/i8272/commands.asm"
        include "drivers/i8272/mechanics.asm"
        include "drivers/i8272/sectors.asm"
