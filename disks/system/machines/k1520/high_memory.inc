BIOS_LIMIT      equ 0E080h
CRC_TABLE       equ 0E100h      ; two pages

        include "rack/high_memory.inc"
