; The 1715W's clock and ports.

MACHINE         equ 1           ; tells FORMAT that the BIOS is of its own machine
BOOT_MARK       equ 1           ; the first record is the control record
CLOCK_KHZ       equ 3994

; Whoever writes the system to a disk describes that disk's tracks in the header. Else S550 looks for
; 26 sectors, and takes minutes over a track of 16.
DESCRIBES_TRACKS equ 1

DMA             equ 00h
CTC_SYSTEM      equ 04h
CTC_TIMER       equ 07h
CTC_PRINTER     equ 08h
CTC_V24         equ 09h
SIO_A_DATA      equ 0Ch         ; receives from the keyboard, sends to the printer
SIO_B_DATA      equ 0Dh         ; V.24
SIO_A_CONTROL   equ 0Eh
SIO_B_CONTROL   equ 0Fh
CRT_PARAMETER   equ 18h
CRT_COMMAND     equ 19h
FONT_CHOICE     equ 1Ah
FDC_STATUS      equ 1Ch
FDC_DATA        equ 1Dh
FLOPPY_CONTROL  equ 20h
BANKS           equ 24h         ; destination in the upper half, source in the lower
MOTORS          equ 28h
FDC_DACK        equ 41h         ; for the DMA alone

; FLOPPY_CONTROL
FDC_RESET       equ 30h
FDC_RESTING     equ 70h
FDC_WORKING     equ 60h
FDC_8_INCH      equ 01h

; BANKS. The system and its programs run in bank 1, and all banks share C000h-FFFFh.
SYSTEM_BANKS    equ 11h
SYSTEM_TO_CARD  equ 01h

; The display card, in bank 0
CARD_FONTS      equ 2000h
CARD_SCREEN     equ 3000h

; Commands of the DMA
DMA_RESET       equ 0C3h
DMA_LOAD        equ 0CFh
DMA_FORCE_READY equ 0B3h
DMA_ENABLE      equ 87h

; What the shared parts know the channels by
KEYBOARD_DATA   equ SIO_A_DATA
KEYBOARD_CONTROL equ SIO_A_CONTROL
PRINTER_DATA    equ SIO_A_DATA
PRINTER_CONTROL equ SIO_A_CONTROL
V24_DATA        equ SIO_B_DATA
V24_CONTROL     equ SIO_B_CONTROL

        include "drivers/chips.inc"
        include "drivers/i8272/chip.inc"
