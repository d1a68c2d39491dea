; The way from a program back to the CCP, and loading from the system tracks.

BATCH_CANCELLED_BIT equ 7       ; of batch_kind

; Ends the program and any batch file.
abort:  ld hl,batch_kind
        set BATCH_CANCELLED_BIT,(hl)
        rst WARM_START

warm_start:
        xor a
        ld (SYSTEM_CALL),a              ; has the CCP set page 0 up again

; A program that returns comes here, and so may leave a part of itself in charge of page 0.
; Reads the disk only if the program has overwritten the CCP.
back_to_ccp:
        ld sp,TPA
        call start_interrupts
        if defined SCREEN_IS_A_COPY
        call leave_drawing
        endif
        call settle_disks
        call ccp_is_whole
        jr z,_start
_load:  ld hl,CCP
        ld b,(BDOS - CCP) / RECORD_SIZE
        ld a,FIRST_STAGE_RECORDS + (CCP - GREETING) / RECORD_SIZE
        call load_system
        call z,ccp_is_whole
_start: jp z,CCP
        call ask_for_system_disk
        jr _load

; Loads B records of the boot drive, from number A on, to HL. Z if all went well.
load_system:
        ld (dma),hl
        ld c,a
        push bc
        ld a,(boot_drive)
        ld c,a
        ld e,0
        call select_disk
        pop bc
        ret nz
_next:  push bc
        ld l,c
        call locate_record
        ld b,a
        ld a,l
        ld c,-1
_divide:
        inc c
        sub b
        jr nc,_divide
        add a,b
        ld (record),a
        call set_track
        call read_record
        pop bc
        ret nz
        ld (dma),de
        inc c
        djnz _next
        xor a
        ret

; Z if so. Returns Fletcher's sums of the CCP's code in DE.
ccp_is_whole:
        ld hl,CCP
        ld bc,CCP_DATA - CCP
        ld d,l
        ld e,l
_byte:  ld a,(hl)
        add a,e
        ld e,a
        add a,d
        ld d,a
        cpi
        jp pe,_byte
        ld hl,(ccp_checksum)
        or a
        sbc hl,de
        ret

; A program may have changed the interrupt mode and table.
start_interrupts:
        di
        im 2
        ld a,high vectors
        ld i,a
        jp listen_to_keyboard

boot_drive:     db 0
ccp_checksum:   dw 0
batch_kind:     db 0            ; not 0 while the CCP takes its commands from a file
