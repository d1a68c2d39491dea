; What a boot ROM reads first. The machine's cold start follows it.

boot_header:
        dw BOOT_MARK
        if defined DESCRIBES_TRACKS
        dw 0, 1                         ; the control record, once the mark is F002h
        ds 3
        else
        db "R1715  "
        endif
        dw cold_start
        db 0
        dw COLD_START                   ; one piece to load
        dw (bios_end - COLD_START + RECORD_SIZE - 1) / RECORD_SIZE
        db 0FFh
        ds COLD_START - $

; Whoever writes the system to a disk sets the columns: 80 or 64.
made_for:
        db "r1715"
columns:
        db 80
