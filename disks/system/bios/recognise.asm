; Tells the layout of the disk in the selected drive, which is at IY.
;
; ID fields give the recording, the sector size, the sides and the cylinders. Whether there are system
; tracks is recorded nowhere, so the layout is the one whose directory looks like a directory.

; System tracks before it may have other sectors: three on an 8" disk. It is even, for double steps.
        if defined ALL_RECORDINGS
PROBED_CYLINDER equ 4
        else
PROBED_CYLINDER equ 2
        endif

; Carry if it fails.
recognise_disk:
        call flush_track
        scf
        ret nz
        call empty_buffer
        call begin_access
        call nc,measure_disk
        call start_rest_timer
        call nc,choose_layout
        jr c,_failed
        ld hl,examined_drives
        ld a,(iy+DRIVE_LINE)
        and (hl)
        ld (hl),a
        ret
_failed:
        ld (iy+DRIVE_RECORDS),0
        ld a,(drive)
        call fail_on_drive
        scf
        ret

; Sets DRIVE_DISK. Carry, with the reason in HL, if there are no sectors.
measure_disk:
        xor a
        ld (iy+DRIVE_DISK),a
        call calibrate
        ld a,PROBED_CYLINDER
        or a
        call find_recording
        ld hl,not_formatted
        scf
        ret nz
        ld a,(ID_SIZE)
        call _add
        ld a,(ID_CYLINDER)
        rept PROBED_CYLINDER / 2
        dec a
        endm
        ld b,a
        ld a,1 << DOUBLE_STEP_BIT
        jr z,_add
        rept PROBED_CYLINDER / 2
        dec b
        endm
        jp nz,unknown                   ; 80 cylinders in a 40-track drive
        ld a,PROBED_CYLINDER
        scf
        call probe
        ld a,(ID_SIDE)                  ; a one-sided drive shows side 0 again
        jr nz,_one_side
        dec a
        ld a,TWO_SIDES | CYLINDERS_80
        jr z,_add
_one_side:
        ld a,FAR_STEPS - 1
        cp (iy+DRIVE_REACH)
        ret nc
        inc a
        or a
        call probe
        ld a,(ID_CYLINDER)
        jr nz,_short
        cp FAR_STEPS
        ld a,CYLINDERS_80
        jr z,_add
_short: call find_track_0
        ld (iy+DRIVE_REACH),a
        xor a
_add:   or (iy+DRIVE_DISK)
        ld (iy+DRIVE_DISK),a
        ret

; Sets the header's DPB to the first layout of the disk's kind that has files, or else to the first
; whose directory is blank. Carry, with the reason in HL, if there is none.
choose_layout:
        ld hl,layouts
        ld de,0
        ld b,LAYOUTS
_layout:
        ld a,(iy+DRIVE_DISK)
        res DOUBLE_STEP_BIT,a
        cp (hl)
        inc hl
        jr nz,_next
        push bc
        push de
        call judge_directory
        pop de
        pop bc
        or a
        jp m,_next
        jr nz,use_layout
        or d
        jr nz,_next
        ld d,h
        ld e,l
_next:  push de
        ld de,DPB_SIZE
        add hl,de
        pop de
        djnz _layout
        ex de,hl
        ld a,h
        or a
        jr z,unknown

use_layout:
        ld (iy+DPH_DPB),l
        ld (iy+DPH_DPB+1),h
        call note_tracks
        ld a,l
        xor low (layout_308k + 1 + DPB_OFF)     ; no other lies whole pages from it
        ret nz

; A 308K disk has 64 entries, but r1715 0.1 gave it 128. Block 1 is such a second half if no entry,
; not even an erased one, names it, and if it looks like one. A blank one counts once block 2 has
; been given out before it. Both blocks are in the buffer.
check_second_block:
        ld hl,TRACK_BUFFER
        ld c,l
_entry: set 4,l                         ; FCB_BLOCKS
_block: ld b,(hl)
        dec b
        ret z
        djnz _next
        ld c,1
_next:  inc hl
        bit 4,l
        jr nz,_block
        ld a,h
        xor high (TRACK_BUFFER + 2048)
        jr nz,_entry
_page:  call judge_page
        inc h
        ld a,h
        xor high (TRACK_BUFFER + 4096)
        jr nz,_page
        dec c
        ret m
        ld hl,layout_308k_128 + 1
        jr use_layout

; Notes the tracks that the DPB at HL describes. Returns the directory's first, and D = 0.
note_tracks:
        ld a,(hl)
        ld (iy+DRIVE_RECORDS),a
        ld de,DPB_OFF
        add hl,de
        ld a,(hl)
        ld (iy+DRIVE_DIRECTORY),a
        ret

unknown:
        ld hl,unknown_layout
        scf
        ret

; Looks at the first eight entries of the directory that the DPB at HL describes, and returns how
; many more of them are files than are nonsense. Keeps HL.
judge_directory:
        push hl
        call note_tracks
        ld (track),a
        ld hl,TRACK_BUFFER              ; unreadable counts as nonsense; a bad CRC does not
        ld b,d
_clear: ld (hl),d
        inc l
        djnz _clear
        xor a
        ld (record),a
        call find_record
        ld a,(track)
        if defined ALL_RECORDINGS
        bit 0,(iy+DRIVE_DISK)
        jr nz,_read
        inc a                           ; the entries take two SECTORS_128
        endif
_read:  or a
        push af
        call nz,fill_track              ; the BDOS will ask for it next
        pop af
        call z,fill_sector
        ld hl,TRACK_BUFFER
        ld c,l
        ld a,(TRACK_BUFFER + 1)
        cp 0F0h
        jr nz,_judge
        ld c,2                          ; CP/A's boot header takes two entries of a directory
_judge: call judge_page
        ld a,c
        pop hl
        ret

; Judges the eight entries at HL. Keeps HL.
judge_page:
        call judge_entry
        ld a,l
        or ENTRY_SIZE - 1
        inc a
        ld l,a
        jr nz,judge_page
        ret

; Counts C up if the entry at HL is a file or was one, and down unless it is blank.
judge_entry:
        ld a,(hl)
        inc l
        cp UNUSED
        jr nz,_user
        cp (hl)
        ret z
        xor a
_user:  dec c
        cp 32
        ret nc
        ld b,NAME_LENGTH
_name:  ld a,(hl)
        and 60h
        ret z
        inc l
        djnz _name
        ld a,(hl)
        cp 32
        ret nc
        inc c
        inc c
        ret
