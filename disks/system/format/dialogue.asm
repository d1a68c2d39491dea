; FORMAT's command line and its words to the user.

SIGNATURE_OFFSET equ 3Ch

; FORMAT borrows the drive from the BIOS, and knows how to do that only with this one.
check_system:
        ld hl,(WARM_START + 1)
        ld l,SIGNATURE_OFFSET
        ld de,signature
        ld b,5
_char:  ld a,(de)
        cp (hl)
        jr nz,_other
        inc hl
        inc de
        djnz _char
        ld a,(hl)
        cp MACHINE
        ret z
        ld de,other_machine_text
        jp finish
_other: ld de,other_system_text
        jp finish

read_arguments:
        ld hl,DEFAULT_DMA + 1
        call skip_spaces
        ld (drive_name),a
        sub 'A'
        cp 4
        jr nc,usage
        ld (drive_number),a
        ld b,a
        inc b
        ld a,0F7h
_line:  rlca
        djnz _line
        ld (iy+DRIVE_LINE),a
        inc hl
        ld a,(hl)
        cp ':'
        jr nz,usage
_next:  inc hl
_word:  call skip_spaces
        jr z,_end
        cp '/'
        jr nz,_size
        inc hl
        ld a,(hl)
        cp 'S'
        jr nz,usage
        ld (wants_system),a
        jr _next
_size:  call find_named_layout
        jr nz,usage
        ld (wanted_layout),ix
        ld a,(hl)
        cp 'K'
        jr z,_next
        jr _word
_end:   ld a,(wanted_layout + 1)
        or a
        ret z
        call layout_suits_system
        ret z
        ld de,no_system_tracks_text
        jp finish

usage:  ld de,usage_text
        jp finish

; Returns the next character from HL on that is no space. Z at the end of the line.
skip_spaces:
        ld a,(hl)
        or a
        ret z
        cp ' '
        ret nz
        inc hl
        jr skip_spaces

confirm:
        ld de,confirm_text
        call print
        ld c,F_READ_CHAR
        call SYSTEM_CALL
        and TO_CAPITAL
        cp 'Y'
        ld de,line_end
        jp nz,finish

; Prints the text at DE. The BDOS keeps IX and IY.
print:  ld c,F_PRINT_STRING
        jp SYSTEM_CALL

; Shows the text at DE and the number in A on the current line. ^C ends the program.
show_progress:
        push de
        ld hl,progress_number
        ld (hl),'0' - 1
_tens:  inc (hl)
        sub 10
        jr nc,_tens
        add a,'0' + 10
        inc hl
        ld (hl),a
        pop de
        call print
        ld de,progress_text
        call print
        call peek_for_break
        ret nz
        ld de,stopped_text

; Ends the program with the text at DE while it may have the drive.
give_up:
        push de
        call hand_back_drive
        pop de
        jp finish

; Takes a waiting key only if it is ^C, and then returns Z. This BIOS's CONST shows the key in C.
peek_for_break:
        ld a,B_CONST
        call call_bios
        inc a
        ret nz
        ld a,c
        cp 'C' & CTRL
        ret nz
        ld a,B_CONIN
        call call_bios
        xor a
        ret

call_bios:
        ld hl,(WARM_START + 1)
        ld l,a
        jp (hl)

wants_system:   db 0
drive_number:   db 0
drive:          ds DRIVE_SIZE

signature:      db "r1715"
usage_text:
        db "FORMAT drive: [size] [/S]     for example  FORMAT B: /S", CR, LF, LF
        db "  Tracks and sides    80 x 2         80 x 1         40 x 1", CR, LF
        db "  Sizes               800 780 624    400 390 308    200 190 148", CR, LF
        if defined ALL_RECORDINGS
        db "  In FM                              168", CR, LF, LF
        db "  8 inch              616 600, and in FM 296 250 243", CR, LF
        endif
        db LF
        db "Without a size, the disk gets the most that the drive can do.", CR, LF
        db "/S makes it a system disk, which 800, 400 and 200 cannot be."
        if defined ALL_RECORDINGS
        db CR, LF, "Nor can 616, 250 and 243."
        endif
line_end:       db CR, LF, '$'
confirm_text:   db "Everything on the disk in "
drive_name:     db "A: will be lost. Go on (Y/N)? $"
progress_text:  db " cylinder "
progress_number: db "00$"
other_system_text:      db "This FORMAT works only under the r1715 system.$"
other_machine_text:     db "This FORMAT is for another machine.$"
no_system_tracks_text:  db "That size leaves no room for a system.$"
stopped_text:   db CR, LF, "Stopped. The disk may be only partly formatted.$"
done_text:      db CR, LF, "The disk is ready.$"
