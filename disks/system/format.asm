; FORMAT drive: [size] [/S]
; Formats a disk, checks it, and with /S makes it a system disk. It is assembled once for
; each machine, with that machine's floppy driver and system.

        include "hardware.inc"
        include "cpm.inc"
        include "bios/drive.inc"

; The floppy routines' memory. A field ends where a sector of 1024 bytes would.
DRIVER_MEMORY   equ 4000h               ; three pages
SECTOR_ID       equ 43FCh
SECTOR_DATA     equ 4400h
STACK           equ 4900h

        org TPA
        ld sp,STACK
        ld iy,drive
        call check_system
        call read_arguments
        call confirm
        call take_over_drive
        call choose_layout
        call format_disk
        call hand_back_drive
        call check_disk
        ld a,(wants_system)
        or a
        call nz,write_system
        ld de,done_text

; Ends the program with the text at DE.
finish: call print
        rst WARM_START

        include "format/dialogue.asm"
        include "format/layouts.asm"
        include "format/tracks.asm"
        include "format/check.asm"
        include "format_driver.asm"

system_image:
        incbin "system.bin"
SYSTEM_RECORDS  equ ($ - system_image) / RECORD_SIZE

        if $ > DRIVER_MEMORY
        .error FORMAT has grown into its own tables
        endif
