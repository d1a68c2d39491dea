; The 1715's memory around the BIOS.

DRIVES          equ 4           ; at most; each takes 118 bytes
BIOS            equ 0D300h      ; leaves 50K of TPA
COLD_START      equ BIOS - 200h ; runs once, before the BDOS is loaded
BIOS_LIMIT      equ 0E180h      ; of its code, tables and stacks
KEY_QUEUE       equ 0E180h      ; to the end of the page
CRC_TABLE       equ 0E200h      ; two pages
TRACK_BUFFER    equ 0E400h      ; 5K
SCREEN          equ 0F800h
BATCH           equ 0FF80h      ; the running batch file, kept across warm starts
SECTOR_ID       equ 0FFFCh
