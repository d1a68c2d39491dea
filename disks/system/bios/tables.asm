; The disk layouts, the four drives, and memory that the ROM need not load.

; The kind of disk, then its CP/M parameter block.
layout macro kind, sectors, tracks, system_tracks, block_k, entries
        local records, blocks, directory_blocks
records equ sectors << ((kind) & SIZE_CODE)
blocks  equ (tracks - system_tracks) * records / 8 / block_k
directory_blocks equ entries / 32 / block_k
        db kind
        dw records
        db 2 + block_k, 8 * block_k - 1
        if blocks > 256
        db block_k / 2 - 1
        else
        db block_k - 1
        endif
        dw blocks - 1, entries - 1
        db low (0FF00h >> directory_blocks), 0
        dw entries / 4, system_tracks
        endm

LAYOUT_SIZE     equ 1 + DPB_SIZE

; Those of one kind are in the order of their system tracks.
layouts:
        layout SECTORS_1024 + CYLINDERS_80 + TWO_SIDES, 5, 160, 0, 2, 192          ; 800K
        layout SECTORS_1024 + CYLINDERS_80 + TWO_SIDES, 5, 160, 4, 2, 128          ; 780K
        layout SECTORS_256 + CYLINDERS_80 + TWO_SIDES, 16, 160, 4, 2, 128          ; 624K
        layout SECTORS_1024 + CYLINDERS_80, 5, 80, 0, 2, 128                       ; 400K
        layout SECTORS_1024 + CYLINDERS_80, 5, 80, 2, 2, 128                       ; 390K
layout_308k:
        layout SECTORS_256 + CYLINDERS_80, 16, 80, 3, 2, 64                        ; 308K
        layout SECTORS_1024, 5, 40, 0, 1, 64                                       ; 200K
        layout SECTORS_1024, 5, 40, 2, 1, 64                                       ; 190K
        layout SECTORS_1024, 5, 40, 3, 1, 64                                       ; 185K
        layout SECTORS_256, 16, 40, 3, 2, 64                                       ; 148K
        if defined ALL_RECORDINGS
        layout FM_5_INCH + SECTORS_256 + CYLINDERS_80, 9, 80, 5, 1, 64             ; 168K
        layout MFM_8_INCH + SECTORS_1024 + CYLINDERS_80, 4, 154, 0, 2, 128         ; 616K
        layout MFM_8_INCH + SECTORS_1024 + CYLINDERS_80, 4, 154, 4, 2, 128         ; 600K
        layout FM_8_INCH + SECTORS_1024 + CYLINDERS_80, 4, 77, 0, 2, 64            ; 308K
        layout FM_8_INCH + SECTORS_1024 + CYLINDERS_80, 4, 77, 3, 2, 64            ; 296K
        layout FM_8_INCH + SECTORS_128 + CYLINDERS_80, 26, 77, 0, 1, 64            ; 250K
        layout FM_8_INCH + SECTORS_128 + CYLINDERS_80, 26, 77, 2, 1, 64            ; 243K
        endif
LAYOUTS         equ ($ - layouts) / LAYOUT_SIZE

; Found by check_second_block alone.
layout_308k_128:
        layout SECTORS_256 + CYLINDERS_80, 16, 80, 3, 2, 128

        if $ > layout_308k + 100h
        .error use_layout would take another layout for 308K
        endif

CHECKSUM_BYTES  equ 192 / 4
ALLOCATION_BYTES equ 400 / 8

drive_entry macro number
        dw 0
        db 0, 0, 0, 0FFh, 0, 0          ; see drive.inc
        dw directory_buffer, 0
        dw checksums + number * CHECKSUM_BYTES
        dw allocations + number * ALLOCATION_BYTES
        db 0FFh - (10h << number), 0, 0, 0
        endm

drive_table:
        rept DRIVES, unit
        drive_entry unit
        endm

directory_buffer equ $
checksums       equ directory_buffer + RECORD_SIZE
allocations     equ checksums + DRIVES * CHECKSUM_BYTES
interrupted_sp  equ allocations + DRIVES * ALLOCATION_BYTES
interrupt_stack equ interrupted_sp + 2 + INTERRUPT_STACK_SIZE
bdos_stack      equ interrupt_stack + 84

        if bdos_stack > BIOS_LIMIT
        .error The BIOS has outgrown its place in high_memory.inc
        endif
