* a comment
NAME every
OBJSENSE
 MAX
OBJNAME o
ROWS
 N o
 N spare
 L l
 G g
 E e
COLUMNS
 M 'MARKER' 'INTORG'
 x o 1 l 2.5
 M 'MARKER' 'INTEND'
 y g -1D-3 e 0.12345678901234567891 $ a remark
 z o 3 spare 1
RHS
 r l 4 g -1e30
 r o 7 e 1
RANGES
 s l 2 e -0.1
BOUNDS
 UP b x 9
 MI b y
 BV b z
ENDATA
