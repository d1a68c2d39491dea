; ID and data fields in MFM, as they pass the head. The BIOS and FORMAT share this file.
;
; A byte passes every 78 T-states, and the board holds the CPU until it is there. The CRC is worked
; out on the way, so one turn is enough for a track. The display gets a byte for each opcode fetch
; and needs four in that time: hence the NOPs in the short loops.
;
; /WAIT works only while ARDY and BRDY are both high, so each transfer begins with an access to both
; data ports while the board is off.

ONE_TURN        equ 10500       ; in rounds of find_mark's loop
DATA_MARK_IS_DUE equ 75         ; about 48 bytes; gaps are 34 long, on some disks only 23

; Adds A to the CRC in BC. H is the first page of CRC_TABLE.
add_to_crc macro
        xor b
        ld l,a
        ld a,(hl)
        xor c
        ld b,a
        inc h
        ld c,(hl)
        dec h
        endm

; Reads the next field, if it is an ID field, to SECTOR_ID. Z if it is one and is sound; carry if a
; whole turn had no field. Returns with the board running and interrupts off: see end_field.
; An interrupt in the search can cost this field, where a long time without any would cost keys.
read_id:
        ei
        ld hl,ONE_TURN
        ld de,SECTOR_ID
        call find_mark
        ret c
        xor ID_MARK
        ret nz
        ld bc,CRC_AFTER_ID_MARK
        jr read_field

; After read_id: reads the sector to DE. Z if it is sound.
read_data:
        ld hl,DATA_MARK_IS_DUE
_mark:  call find_mark
        ld bc,CRC_AFTER_DATA_MARK
        xor DATA_MARK
        jr z,read_field
        ld a,l                          ; the place where a write began can look like a sync mark
        sub 4
        ld l,a
        jr z,_none
        jr nc,_mark
_none:  or 1
        ret

; Reads to DE, up to the next address where a sector of the track buffer could end.
; Returns the CRC in E and C.
read_field:
        ld h,high CRC_TABLE
read_byte:
        in a,(FLOPPY_READ)
store_byte:
        ld (de),a
        add_to_crc
        inc e
        jp nz,read_byte
        inc d
        ld a,(page_mask)
        and d
        jp nz,read_byte
        in a,(FLOPPY_READ)
        ld e,b
        xor b
        ld b,a
        in a,(FLOPPY_READ)
        xor c
        or b
        ret

; Waits HL rounds for sync marks, and returns the byte after them. Carry, and A = FFh, if none came.
find_mark:
        ld a,(idle_control)
        out (FLOPPY_CONTROL),a
        and ~(INWARDS | MFM_OR_NO_BITS | BOARD_OFF) & 0FFh
        ld b,a
        in a,(FLOPPY_READ)              ; empties the PIO
        out (FLOPPY_WRITE),a
        if IS_CARD
        in a,(FLOPPY_STATUS)
        ld c,a                          ; MKE as it is with no mark
        endif
        ld a,b
        out (FLOPPY_CONTROL),a
_wait:  in a,(FLOPPY_STATUS)
        if IS_CARD
        xor c
        endif
        and MKE
        jr nz,_found
        dec hl
        ld a,h
        or l
        jr nz,_wait
        sub 1
        ret
_found: di
        in a,(FLOPPY_READ)              ; a sync mark, or a byte from before them
_sync:  in a,(FLOPPY_READ)
        cp SYNC_MARK
        jr z,_sync
        or a
        ret

; Switches from reading to writing. A gap byte goes first.
start_writing:
        ld a,(idle_control)
        out (FLOPPY_CONTROL),a
        and ~(BOARD_OFF | NOT_WRITING) & 0FFh
        ld (write_control),a
        in a,(FLOPPY_READ)
        ld a,GAP_BYTE
        out (FLOPPY_WRITE),a
        ld a,(write_control)
        out (FLOPPY_CONTROL),a
        ret

; Writes the zeros and sync marks that open a field, and then the mark in C. A byte gets its clocks
; when it leaves the PIO, which is when the OUT of the next byte ends.
write_mark:
        xor a
        ld b,12
        call write_bytes
        ld a,SYNC_MARK
        out (FLOPPY_WRITE),a
        ld a,(write_control)
        ld b,a
        or MARK_CLOCKS
        out (FLOPPY_CONTROL),a
        ld a,SYNC_MARK
        out (FLOPPY_WRITE),a
        out (FLOPPY_WRITE),a
        ld a,c
        out (FLOPPY_WRITE),a
        ld a,b
        out (FLOPPY_CONTROL),a
        ret

; Writes a data field from DE, and the start of the gap behind it.
write_data:
        ld c,DATA_MARK
        ld h,high CRC_TABLE
        call write_mark
        ld bc,CRC_AFTER_DATA_MARK

; Writes from DE as read_field reads, then the CRC and three gap bytes. Returns the CRC likewise.
write_field:
        ld a,(de)
        out (FLOPPY_WRITE),a
        add_to_crc
        inc e
        jp nz,write_field
        inc d
        ld a,(page_mask)
        and d
        jp nz,write_field
        ld a,b
        out (FLOPPY_WRITE),a
        ld e,b
        ld a,c
        out (FLOPPY_WRITE),a
        ld a,GAP_BYTE
        ld b,3

; Writes A, B times.
write_bytes:
        out (FLOPPY_WRITE),a
        nop
        nop
        nop
        djnz write_bytes
        ret

; Finds a sound ID field on cylinder A, on side 1 if carry is set. Z if there is one.
find_recording:                         ; this driver has one
probe:  call seek_cylinder
        ld b,8
_try:   push bc
        call read_id
        pop bc
        jr z,end_field
        jr c,end_field
        djnz _try

; Stops reading or writing. Keeps the flags.
end_field:
        ld a,(idle_control)
        out (FLOPPY_CONTROL),a
        ei
        ret

write_control:  db 0
