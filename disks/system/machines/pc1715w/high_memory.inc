; The 1715W's memory around the BIOS. All of it lies in the 16K that every bank shares.

BIOS            equ 0D200h      ; leaves 49.75K of TPA
DRIVES          equ 4           ; at most; each takes 118 bytes
COLD_START      equ BIOS - 0B8h ; runs once, before the BDOS is loaded
BIOS_LIMIT      equ 0E340h      ; of its code, tables and stacks
RAM_CHECKSUMS   equ 0E340h
RAM_ALLOCATION  equ 0E360h
KEY_QUEUE       equ 0E380h      ; to the end of the page
TRACK_BUFFER    equ 0E400h      ; 5K
SCREEN          equ 0F800h      ; a copy of the display card's memory: see screen_copy.asm
BATCH           equ 0FF80h      ; the running batch file, kept across warm starts
SECTOR_ID       equ 0FFFCh

; What the shared files add for a machine that names it
SCREEN_IS_A_COPY equ 1          ; screen_copy.asm
RAM_DRIVE       equ 4           ; ram_disk.asm
FONTS_SIZE      equ 400h        ; drivers/font_loader.asm, which comes with the greeting
