; HELP: a page on each topic. Every page fits the smaller screen, 16 rows of 64.

        include "common/cpm.inc"

; Any start of a topic's name finds it.
main:   ex de,hl
        ld hl,topics
try_topic:
        push de
topic_letter:
        ld a,(de)
        cp '!'
        jr c,topic_found
        cp (hl)
        jr nz,other_topic
        inc de
        inc hl
        jr topic_letter
other_topic:
        pop de
        call skip_text
        call skip_text
        ld a,(hl)
        or a
        jr nz,try_topic
        call say
        db "There is no such topic.", LF, 0
        ld hl,topic_list
        jr show_page
topic_found:
        call skip_text
        ld a,(hl)
        or a
        jr nz,show_page
        ld hl,commands_page
show_page:
        call new_line
        call print
        jp WARM_START

skip_text:
        xor a
        ld b,a
        ld c,a
        cpir
        ret

topics:
        db "HELP", 0
        db "Type a command and press ET (Enter). Some to start with:", LF
        db LF
        db "  TOUR           shows what this computer can do", LF
        db "  DIR            lists the files on the disk", LF
        db "  EDIT NOTE.TXT  writes a text; ESC saves or leaves", LF
        db "  TYPE NOTE.TXT  shows it", LF
        db "  FREE           says how much room is left", LF
        db LF
topic_list:
        db "HELP and a topic, such as HELP COPY, tells more:", LF
        db "  COMMANDS  FILES  KEYS  DISKS  BATCH", LF
        db "  COPY  EDIT  FORMAT  FREE  TOUR  XMODEM", LF
        db 0

        db "COMMANDS", 0
commands_page:
        db "DIR [FILES]      lists files", LF
        db "TYPE NAME        shows a text", LF
        db "ERA FILES        erases files", LF
        db "REN NEW=OLD      renames a file", LF
        db "SAVE PAGES NAME  saves 256-byte pages of memory from 0100h", LF
        db "USER NUMBER      changes to user area 0-15", LF
        db "CLS              clears the screen", LF
        db "B:               makes B the current drive", LF
        db LF
        db "Any other word runs the program WORD.COM, or the batch file", LF
        db "WORD.SUB, from the current drive or else the boot drive.", LF
        db 0

        db "FILES", 0
        db "A name has up to 8 characters, a dot, and a type of up to 3.", LF
        db "A drive may stand before it: B:LETTER.TXT.", LF
        db LF
        db "Where a command takes several files, ? stands for any one", LF
        db "character and * for the rest of the name or of the type:", LF
        db LF
        db "  DIR *.COM      all programs", LF
        db "  ERA B:OLD?.*   OLD1.TXT, OLD2.BAK and so on, on drive B", LF
        db LF
        db "A file of type $$$ or $$1 is left from work that was cut short.", LF
        db 0

        db "KEYS", 0
        db "^C means: hold CTRL and press C. On the command line:", LF
        db LF
        db "  ET          (Enter) runs the line", LF
        db "  DEL or ^H   rubs out a character", LF
        db "  ^X or ^U    drops the line", LF
        db "  ^C          restarts the system, if the line is empty", LF
        db "  ^P          copies all output to the printer, or stops that", LF
        db "  ^S          pauses output until the next key", LF
        db LF
        db "In programs, the cursor keys send ^E, ^X, ^S and ^D, as", LF
        db "WordStar expects. TOUR shows the code of every key.", LF
        db 0

        db "DISKS", 0
        db "The drives are A: to D:. The layout of a CP/A or SCP disk is", LF
        db "recognised by itself, and disks may change at the prompt.", LF
        db LF
        db "On the host, start the emulator with", LF
        db LF
        db "  r1715 --disk builtin --disk data.img   your disk in B:", LF
        db "  r1715 --disk builtin --disk FOLDER     a host folder in B:", LF
        db "  r1715 --disk cpa.img                   your own system", LF
        db LF
        db "This system is compatible with CP/M 2.2. It is not CP/A.", LF
        db 0

        db "BATCH", 0
        db "A text file of type SUB holds commands, one a line. Its name", LF
        db "runs them, and $1 to $9 stand for the words behind the name.", LF
        db LF
        db "If KEEP.SUB holds", LF
        db LF
        db "  COPY $1 B: /V", LF
        db "  FREE B:", LF
        db LF
        db "then KEEP *.TXT copies all texts to B: and shows what is left.", LF
        db 0

        db "COPY", 0
        db "COPY FROM TO [/V]", LF
        db LF
        db "  COPY A.TXT B.TXT   copies a file under a new name", LF
        db "  COPY *.COM B:      copies all programs to drive B", LF
        db "  COPY B:*.*         copies all of B: to the current drive", LF
        db "  COPY *.TXT *.BAK   keeps the names and changes the type", LF
        db "  COPY A.TXT LST:    prints a text", LF
        db LF
        db "/V reads each copy back and compares it. A file of the same", LF
        db "name is replaced, but only once the copy is whole.", LF
        db 0

        db "EDIT", 0
        db "EDIT NAME edits a text. ^X means: hold CTRL and press X.", LF
        db LF
        db "Move    cursor keys, or ^E ^X ^S ^D    ^A ^F  by word", LF
        db "        ^R ^C  by page                 ^QR ^QC  top, bottom", LF
        db "        edge keys, or ^QS ^QD  start and end of the line", LF
        db "Delete  DEL  left   ^G  right   ^T  word   ^QY  rest of line", LF
        db "        ^Y  line, which ^U puts back, also elsewhere", LF
        db "Type    ^V or INS  insert or overwrite     ^N  split the line", LF
        db "Find    ^QF  a text    ^L  the next one", LF
        db "File    ESC or ^K, then:  S  save      X  save and leave", LF
        db "                          W  save as   Q  quit", LF
        db 0

        db "FORMAT", 0
        db "FORMAT B: [LAYOUT] [/S]", LF
        db LF
        db "Erases the disk in a drive and lays it out afresh.", LF
        db "/S also writes this system, so that the disk boots.", LF
        db LF
        db "LAYOUT is the size in KB:", LF
        db "  800 780 624   80 tracks, two sides", LF
        db "  400 390 308   80 tracks, one side", LF
        db "  200 190 148   40 tracks, one side", LF
        db LF
        db "FORMAT alone also lists FM and 8 inch, if the machine has them.", LF
        db 0

        db "FREE", 0
        db "FREE      shows the free space of the drives in use", LF
        db "FREE B:   shows that of one drive", LF
        db LF
        db "A large file takes several places in the directory, so there", LF
        db "may be room for fewer files than FREE says.", LF
        db 0

        db "TOUR", 0
        db "TOUR shows the display's attributes, its line graphics, both", LF
        db "fonts and the keyboard's codes.", LF
        db LF
        db "SPACE turns the page, B goes back, and ESC leaves.", LF
        db 0

        db "XMODEM", 0
        db "XMODEM S NAME      sends a file on V.24 (9600 Bd, 8N1)", LF
        db "XMODEM R NAME      receives one", LF
        db "XMODEM R NAME /S   asks for checksums in place of CRCs", LF
        db LF
        db "Start the other side within two minutes; ESC gives up.", LF
        db "Blocks of 1 KB are taken too. A file of the same name is", LF
        db "replaced, but only once the new one is whole.", LF
        db LF
        db "The emulator's option --v24 says where the line leads. With", LF
        db 'lrzsz there, "sx FILE" sends and "rx FILE" receives.', LF
        db 0

; These have no page of their own.
        db "DIR", 0, 0, "TYPE", 0, 0, "ERA", 0, 0, "REN", 0, 0
        db "SAVE", 0, 0, "USER", 0, 0, "CLS", 0, 0

        db 0
