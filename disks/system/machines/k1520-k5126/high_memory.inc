BIOS_LIMIT      equ 0E280h

        include "rack/high_memory.inc"
