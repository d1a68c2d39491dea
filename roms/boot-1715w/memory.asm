; The ROM's use of RAM. It keeps to what the original S550 uses too.

ROM_SIZE        equ 0800h

CONTROL_RECORD  equ 1000h
RECORD_SIZE     equ 128

SLOTS           equ 32
slot_filled     equ CONTROL_RECORD + RECORD_SIZE        ; a flag for each sector in the buffer
first_sector    equ slot_filled + SLOTS     ; the sector in slot 0
buffer_end      equ first_sector + 1        ; a page number
drive           equ buffer_end + 1
cylinder        equ drive + 1               ; with side and record: what is read next
side            equ cylinder + 1
record          equ side + 1                ; a word, from 0 at the start of the track
is_waiting      equ record + 2              ; not 0 once the screen is on
reasons         equ is_waiting + 1          ; for each drive, the text of its failure
read_failure    equ reasons + 2 * DRIVES    ; the text for a sector that cannot be read

result          equ read_failure + 2        ; the 8272's: three status bytes and an ID
id_sector       equ result + 5
id_size         equ result + 6

STACK           equ 1192h
VECTOR_PAGE     equ 12h

; The end of a boot header: three track descriptions, and four bytes for the system.
ordinary_tracks equ 1392h
first_track     equ ordinary_tracks + 8
second_track    equ first_track + 8         ; cylinder 0, side 1
for_the_system  equ second_track + 8
HEADER_KEPT     equ 3 * 8 + 4

BUFFER_PAGE     equ 14h
BUFFER_PAGES    equ 16                      ; a first track has at least this much, as a rule
SCREEN          equ BUFFER_PAGE * 256       ; fonts and messages are put together in the buffer
