; The layouts that FORMAT makes, and which of them the drive can take. IX points to one.

LAYOUT_KIND     equ 3           ; behind the three digits of its name
LAYOUT_SECTOR_RECORDS equ 4
LAYOUT_RECORDS  equ 5           ; of a track
LAYOUT_SYSTEM_TRACKS equ 6
LAYOUT_HOLDS_SYSTEM equ 7       ; 0 if not
LAYOUT_CYLINDERS equ 8          ; and the rest of a track description, as a boot header has it
LAYOUT_SIZE     equ 16

; Tracks are the BIOS's: see HALF_TRACKS.
layout macro name, kind, cylinders, sectors, system_tracks
        local records, disk
disk    equ kind
records equ sectors << (disk & SIZE_CODE)
        db name, disk, records / sectors, records, system_tracks
        db low (system_tracks * records >= SYSTEM_RECORDS)
        db cylinders, sectors << (disk >> HALF_TRACKS_BIT & 1), disk & SIZE_CODE, 0
        db 3 - 2 * (disk >> EIGHT_INCH_BIT & 1) - (disk >> IN_FM_BIT & 1)
        db disk / TWO_SIDES, disk / TWO_SIDES, 0
        endm

; For each size of drive, the largest first.
layouts:
        layout "800", SECTORS_1024 + CYLINDERS_80 + TWO_SIDES, 80, 5, 0
        layout "780", SECTORS_1024 + CYLINDERS_80 + TWO_SIDES, 80, 5, 4
        layout "624", SECTORS_256 + CYLINDERS_80 + TWO_SIDES, 80, 16, 4
        layout "400", SECTORS_1024 + CYLINDERS_80, 80, 5, 0
        layout "390", SECTORS_1024 + CYLINDERS_80, 80, 5, 2
        layout "308", SECTORS_256 + CYLINDERS_80, 80, 16, 3
        layout "200", SECTORS_1024, 40, 5, 0
        layout "190", SECTORS_1024, 40, 5, 2
        layout "148", SECTORS_256, 40, 16, 3
        if defined ALL_RECORDINGS
        layout "168", FM_5_INCH + SECTORS_256 + CYLINDERS_80, 80, 9, 5
        layout "616", MFM_8_INCH + SECTORS_1024 + CYLINDERS_80, 77, 4, 0
        layout "600", MFM_8_INCH + SECTORS_1024 + CYLINDERS_80, 77, 4, 4
        layout "296", FM_8_INCH + SECTORS_1024 + CYLINDERS_80, 77, 4, 3
        layout "250", FM_8_INCH + SECTORS_128 + CYLINDERS_80, 77, 26, 0
        layout "243", FM_8_INCH + SECTORS_128 + CYLINDERS_80, 77, 26, 2
        endif
LAYOUTS         equ ($ - layouts) / LAYOUT_SIZE

; Z if the text at HL names a layout. HL then points behind the name.
find_named_layout:
        ld ix,layouts
        ld c,LAYOUTS
_layout:
        push hl
        push ix
        pop de
        ld b,3
_digit: ld a,(de)
        cp (hl)
        jr nz,_other
        inc de
        inc hl
        djnz _digit
        pop de
        ret
_other: pop hl
        call next_layout
        dec c
        jr nz,_layout
        inc c
        ret

next_layout:
        ld de,LAYOUT_SIZE
        add ix,de
        ret

; Z unless a system is wanted and the layout has no room for it.
layout_suits_system:
        ld a,(ix+LAYOUT_HOLDS_SYSTEM)
        cp 1
        sbc a,a
        ld hl,wants_system
        and (hl)
        ret

; Z if a drive that has what C names can take the layout.
layout_suits_drive:
        ld a,c
        cpl
        and (ix+LAYOUT_KIND)
        and CYLINDERS_80 | TWO_SIDES
        ret nz
        ld a,c
        xor (ix+LAYOUT_KIND)
        and EIGHT_INCH
        ret

; Tells the floppy driver.
use_layout:
        ld a,(ix+LAYOUT_RECORDS)
        ld (iy+DRIVE_RECORDS),a
        ld a,(ix+LAYOUT_KIND)
        ld (iy+DRIVE_DISK),a
        ret

; Settles on the layout that was asked for, or the largest, and sets DRIVE_DISK for it.
choose_layout:
        call measure_drive
        ld c,a
        ld a,(wanted_layout + 1)
        or a
        jr z,_largest
        ld ix,(wanted_layout)
        call layout_suits_drive
        jr z,_chosen
        ld de,too_large_text
        ld a,c
        xor (ix+LAYOUT_KIND)
        and EIGHT_INCH
        jp z,give_up
        ld de,other_size_text
        jp give_up
_largest:
        ld ix,layouts - LAYOUT_SIZE
_next:  call next_layout
        call layout_suits_system
        call z,layout_suits_drive
        jr nz,_next
_chosen:
        call use_layout
        cpl
        and c
        and CYLINDERS_80
        jr z,_name
        set DOUBLE_STEP_BIT,(iy+DRIVE_DISK)
_name:  push ix
        pop hl
        ld de,layout_name
        ld bc,3
        ldir
        ret

; Returns EIGHT_INCH, CYLINDERS_80 and TWO_SIDES as the drive has them. Only writing tells the sides,
; so that is left out where one will do.
measure_drive:
        if defined ALL_RECORDINGS
        call test_8_inch
        ld a,EIGHT_INCH | CYLINDERS_80
        ret c
        endif
        ld a,FAR_STEPS
        call seek
        call find_track_0
        cp FAR_STEPS
        ld a,0
        ret nz
        ld a,(wanted_layout + 1)
        or a
        jr z,_sides
        ld ix,(wanted_layout)
        bit 7,(ix+LAYOUT_KIND)          ; TWO_SIDES
        ld a,CYLINDERS_80
        ret z
_sides: ld ix,layouts
        call use_layout
        xor a
        call format_cylinder
        xor a
        call probe
        ld de,unreadable_text
        jp nz,give_up
        ld a,(ID_SIDE)
        or a
        ld a,CYLINDERS_80 | TWO_SIDES
        ret z
        ld a,CYLINDERS_80
        ret

; Returns the tracks of a cylinder in B, and the first of cylinder A in C.
tracks_of_cylinder:
        ld b,1
        ld c,a
        ld a,(ix+LAYOUT_KIND)
        and TWO_SIDES | HALF_TRACKS
        ret z
        inc b
        sla c
        ret

wanted_layout:  dw 0            ; 0 unless one was asked for
formatting_text: db CR, "Formatting "
layout_name:    db "800K,$"
too_large_text: db "This drive has too few sides or tracks for that size.$"
other_size_text: db "That size is for disks that do not fit this drive.$"
unreadable_text: db CR, LF, "The disk cannot be read back. Try another one.$"
