; The 8272 as the floppy driver of bios/track.asm and FORMAT. The machine names the ports FDC_STATUS
; and FDC_DATA, resets the chip at its cold start, and provides the board around it:
;
;   start_motor     turns on the motor of the drive at IY, whose number is in `fdc_unit`, and sets
;                   the board up for 5.25" MFM
;   set_data_rate   the 8272's clock for 5.25" if Z, else for 8". Changes only AF
;   release_drives  as bios/track.asm says
;   start_dma       for BC bytes at DE: to the 8272 if carry is set, else from it. TC may follow the
;                   last byte, but need not
;   finish_dma      follows the command's last byte. It may wait for the result, and must if the DMA
;                   has to be switched off
;
; Where nothing else is said, they may change AF, BC, DE and HL.

ALL_RECORDINGS  equ 1

FDC_SPECIFY     equ 03h
FDC_SENSE_DRIVE equ 04h
FDC_WRITE       equ 05h
FDC_READ        equ 06h
FDC_RECALIBRATE equ 07h
FDC_SENSE_INTERRUPT equ 08h
FDC_READ_ID     equ 0Ah
FDC_FORMAT      equ 0Dh
FDC_SEEK        equ 0Fh
FDC_MFM         equ 40h

FDC_SIDE_1_BIT  equ 2           ; beside the drive's number

; The main status register
FDC_SEEKING     equ 0Fh
FDC_EXECUTING_BIT equ 5

ST0_FAILED      equ 0C0h
ST0_NOT_READY   equ 08h
ST1_END_OF_CYLINDER equ 80h
ST3_PROTECTED   equ 40h
ST3_READY       equ 20h
ST3_TRACK_0     equ 10h

; Z if the disk in the selected drive is write-protected.
test_protection macro
        call sense_drive
        and ST3_PROTECTED
        endm
