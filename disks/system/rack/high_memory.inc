; A rack's memory around the BIOS. All from F800h on may be a display card's, which may be slow or
; show every byte, so the system keeps nothing there. The floppy card names BIOS_LIMIT, the end of
; the BIOS's code, tables and stacks.

DRIVES          equ 4           ; at most; each takes 118 bytes
BIOS            equ 0D100h      ; leaves 49.5K of TPA
COLD_START      equ BIOS - 180h ; runs once, before the BDOS is loaded
KEY_QUEUE       equ BIOS_LIMIT  ; to the end of the page
BATCH           equ 0E300h      ; the running batch file, kept across warm starts
SECTOR_ID       equ 0E3FCh
TRACK_BUFFER    equ 0E400h      ; 5K
SCREEN          equ 0F800h
