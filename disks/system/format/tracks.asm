; Formatting the disk, track by track.
;
; Besides a floppy driver's routines for drive and head (see bios/track.asm), the machine provides:
;
;   stop_rest_timer     stops the BIOS's timer
;   begin_formatting    takes the controller over from the BIOS
;   hand_back_drive     undoes that, and releases the drives
;   format_track        formats side A of ID_CYLINDER with sectors of ID_SIZE, filled as SECTOR_DATA
;                       is. Side 1 comes only straight after side 0
;   erase_track         leaves no sector on side 1 of ID_CYLINDER
;   test_8_inch         carry if the drive is one. Only with ALL_RECORDINGS
;
; They keep IX and IY, and may jump to `give_up`.

SYSTEM_FILL     equ 53h         ; tells empty system tracks from an empty directory

take_over_drive:
        ld c,F_RESET_DISKS
        call SYSTEM_CALL
        call stop_rest_timer
        call begin_formatting
        call start_drive
        ld de,no_disk_text
        jp c,give_up
        test_protection
        ld de,protected_text
        jp z,give_up
        jp calibrate

format_disk:
        call look_for_old_side
        xor a
_cylinder:
        push af
        ld de,formatting_text
        call show_progress
        pop af
        push af
        call format_cylinder
        pop bc
        inc b
        ld a,(ix+LAYOUT_CYLINDERS)
        cp b
        ld a,b
        jr nz,_cylinder
        ret

; Sectors left on side 1 would make a one-sided disk pass for a two-sided one.
look_for_old_side:
        bit 7,(ix+LAYOUT_KIND)          ; TWO_SIDES
        ret nz
        ld a,2
        scf
        ld b,(iy+DRIVE_DISK)
        push bc
        call find_recording
        pop bc
        ld (iy+DRIVE_DISK),b
        ret nz
        ld a,(ID_SIDE)
        ld (erase_side_1),a
        ret

; Formats cylinder A.
format_cylinder:
        ld (ID_CYLINDER),a
        call tracks_of_cylinder
        ld a,(ix+LAYOUT_KIND)
        and SIZE_CODE
        ld (ID_SIZE),a
        call fill_sector_data
        xor a
        call format_track
        ld a,1                          ; both sides of a cylinder are system tracks, or neither
        bit 7,(ix+LAYOUT_KIND)          ; TWO_SIDES
        jp nz,format_track
        ld a,(erase_side_1)
        or a
        ret z
        jp erase_track

; For track C.
fill_sector_data:
        ld a,c
        cp (ix+LAYOUT_SYSTEM_TRACKS)
        ld hl,SECTOR_DATA
        ld (hl),UNUSED
        jr nc,_fill
        ld (hl),SYSTEM_FILL
_fill:  ld de,SECTOR_DATA + 1
        ld bc,1024 - 1
        ldir
        ret

erase_side_1:   db 0
no_disk_text:   db CR, LF, "The drive has no disk.$"
protected_text: db "The disk is write-protected.$"
