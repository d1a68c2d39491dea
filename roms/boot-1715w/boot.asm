; The 1715W's boot ROM. It tries drives A to D in turn and starts the first system that it can
; load. While there is none it says why on the screen, and tries again.
;
; It runs from a copy of itself in bank 1. Files that are not in this folder are the 1715's.

        include "hardware.asm"
        include "memory.asm"
        include "header_1715.asm"

SPIN_UP_MS      equ 1200        ; the slowest drives are ready after 1 s
FIRST_MOTOR     equ 11h         ; in both halves of the port
PAUSE_MS        equ 250         ; between two rounds of the drives

        org 0
        di
        ld hl,0
        ld d,h
        ld e,l
        ld bc,ROM_SIZE
        ld a,ROM_TO_RAM
        out (BANKS),a
        ldir
        ld a,RAM
        out (BANKS),a
        ld sp,STACK
        im 2
        ld a,VECTOR_PAGE
        ld i,a

        call reset_floppy
        call load_font
        xor a
        ld (is_waiting),a

round:  xor a
try_drive:
        call select
        call spin_up
        ld hl,no_disk_text
        jr nz,failed
        call expect_sectors
        call load_system

; Starts the system at HL, with the registers that S550 gives it.
        push hl
        ld a,(is_waiting)
        or a
        call nz,reset_display
        call reset_floppy
        xor a
        out (MOTORS),a
        ld iy,for_the_system
        ld de,(for_the_system)
        ld bc,(for_the_system + 2)
        ld a,(drive)
        ld h,a
        ret

; The ways out of load_system, from any depth.
not_system:
        ld hl,not_system_text
        jr failed
read_error:
        ld hl,(read_failure)
failed: ld sp,STACK
        ex de,hl
        ld a,(drive)
        ld hl,reasons
        add a,a
        call add_hl_a
        ld (hl),e
        inc hl
        ld (hl),d
        ld a,(drive)
        inc a
        cp DRIVES
        jr nz,try_drive

        call show_failure
        ld a,PAUSE_MS
        call wait
        jr round

; Z if the drive is ready. Its motor starts at its first turn and no sooner, as under S550: one that
; stops while the system runs makes the 8272 report a change, which not every driver expects.
spin_up:
        ld hl,motors
        ld a,(hl)
        add a,a
        or FIRST_MOTOR
        cp (hl)
        jp z,sense_ready
        ld (hl),a
        out (MOTORS),a
        ld de,SPIN_UP_MS
spinning:
        call sense_ready
        ret z
        ld a,1
        call wait
        dec de
        ld a,d
        or e
        jr nz,spinning
        jp sense_ready

motors: db 0

; Waits A milliseconds.
wait:   push bc
wait_ms:
        ld b,234
wait_turn:
        nop
        djnz wait_turn
        dec a
        jr nz,wait_ms
        pop bc
        ret

        include "helpers.asm"
        include "loader.asm"
        include "records.asm"
        include "tracks.asm"
        include "fdc.asm"
        include "i8272.asm"
        include "screen.asm"

        if $ > ROM_SIZE
        .error The ROM is full
        endif
        ds ROM_SIZE - $, 0FFh
