; What the floppy routines know of a drive. IY points to its CP/M header, of whose six scratch bytes
; the BDOS uses only the first.

DRIVE_POSITION  equ DPH_SCRATCH + 1     ; steps from track 0
DRIVE_STEP_MS   equ DPH_SCRATCH + 2     ; 0 until measured
DRIVE_REACH     equ DPH_SCRATCH + 3     ; below FAR_STEPS once it is known to have 40 tracks
DRIVE_MARK      equ DPH_SCRATCH + 4     ; a checksum of the directory's first sector
DRIVE_LINE      equ DPH_SIZE            ; NO_DRIVES without bit 4 + the drive's number
DRIVE_DIRECTORY equ DPH_SIZE + 1        ; the track where the disk's directory begins
DRIVE_RECORDS   equ DPH_SIZE + 2        ; of a track; 0 while the disk's layout is not known
DRIVE_DISK      equ DPH_SIZE + 3        ; the kind of disk in it:
DRIVE_SIZE      equ DPH_SIZE + 4

SIZE_CODE       equ 03h                 ; as in the ID fields:
SECTORS_128     equ 00h
SECTORS_256     equ 01h
SECTORS_1024    equ 03h
LARGE_SECTORS_BIT equ 1
IN_FM_BIT       equ 2
EIGHT_INCH_BIT  equ 3
HALF_TRACKS_BIT equ 4                   ; a track is too long for the buffer, and so counts as two
DOUBLE_STEP_BIT equ 5                   ; 40 cylinders in an 80-track drive
CYLINDERS_80    equ 40h                 ; or the 77 of an 8" disk
TWO_SIDES       equ 80h

; The recordings. A driver that has more than 5.25" MFM defines ALL_RECORDINGS.
EIGHT_INCH      equ 1 << EIGHT_INCH_BIT
HALF_TRACKS     equ 1 << HALF_TRACKS_BIT
MFM_5_INCH      equ 0
FM_5_INCH       equ 1 << IN_FM_BIT
FM_8_INCH       equ EIGHT_INCH | 1 << IN_FM_BIT
MFM_8_INCH      equ EIGHT_INCH | HALF_TRACKS
RECORDING       equ FM_8_INCH | MFM_8_INCH

NO_DRIVES       equ 0FFh
FAR_STEPS       equ 46                  ; further than any 40-track drive goes

ID_CYLINDER     equ SECTOR_ID
ID_SIDE         equ SECTOR_ID + 1
ID_SECTOR       equ SECTOR_ID + 2
ID_SIZE         equ SECTOR_ID + 3
