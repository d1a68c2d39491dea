; Sets the 1715W up. The BDOS takes this memory afterwards. The boot ROM has left the drive in H.

cold_start:
        di
        ld sp,boot_header
        ld a,h
        and 3
        ld (boot_drive),a
        ld hl,port_settings
        call set_ports
        ld c,FORM_FEED
        call screen_out
        ld a,20h                        ; starts the display
        out (CRT_COMMAND),a
        call prepare_ram_disk
        jp start_system

port_settings:
        db 6, DMA, DMA_RESET, DMA_RESET, DMA_RESET, DMA_RESET, DMA_RESET, DMA_RESET
        db 2, FLOPPY_CONTROL, FDC_RESET, FDC_RESTING
        db 1, CTC_SYSTEM, (low timer_vector) & 0F8h
        db 1, CTC_TIMER, CTC_STOP
        db 2, CTC_PRINTER, 47h, 208     ; both count half the CPU's clock: 9600 Hz
        db 2, CTC_V24, 47h, 13          ; 16 x 9600 Hz
        ; Both channels: 8 bits, no parity, RTS and DTR on. The keyboard brings its own clock, so
        ; channel A runs at x1.
        db 9, SIO_B_CONTROL, 18h, 4, 44h, 3, 0C1h, 5, 0EAh, 2, low key_vector
        db 7, SIO_A_CONTROL, 18h, 4, 04h, 3, 0C1h, 5, 0EAh
        db 1, FONT_CHOICE, 0
        db 1, CRT_COMMAND, 00h
        db 4, CRT_PARAMETER, 4Fh, 57h, 6Bh, 6Dh
        db 0

; The files outlast a reset. A label as the first entry tells them from what else was in the banks.
prepare_ram_disk:
        ld hl,TRACK_BUFFER
        ld (dma),hl
        push hl
        call read_ram_record
        pop hl
        ld de,ram_label
        ld b,1 + NAME_LENGTH
_label: ld a,(de)
        cp (hl)
        jr nz,_format
        inc de
        inc hl
        djnz _label
        ret
_format:
        ld hl,TRACK_BUFFER + RECORD_SIZE
_blank: dec l
        ld (hl),UNUSED
        jr nz,_blank
        ld a,RAM_ENTRIES / 4 - 1
_record:
        ld (record),a
        call write_ram_record
        ld a,(record)
        dec a
        jr nz,_record
        ld (record),a
        ld hl,ram_label
        ld de,TRACK_BUFFER
        ld bc,1 + NAME_LENGTH
        ldir
        jp write_ram_record

ram_label:
        db 20h, "R1715   RAM"

        include "drivers/set_ports.asm"
