;;; Smidge's own font: ASCII and the degree sign, five dots wide and eight high.
(define-library (smidge internal font)
  (import (scheme base))
  (export %font-column)
  (begin
    ;; Column 0 to 5 of the character, with its top dot in the lowest bit. The last is the gap.
    (define (%font-column char column)
      (let* ((code (char->integer char))
             (glyph (cond ((<= 32 code 126) (- code 32)) ((= code 176) 95) (else 31))))
        (if (< column 5) (bytevector-u8-ref glyphs (+ (* glyph 5) column)) 0)))

    (define glyphs
      #u8(#x00 #x00 #x00 #x00 #x00  #x00 #x00 #x5f #x00 #x00  #x00 #x03 #x00 #x03 #x00  ; space ! "
          #x14 #x3e #x14 #x3e #x14  #x24 #x2a #x7f #x2a #x12  #x63 #x13 #x08 #x64 #x63  ; # $ %
          #x36 #x49 #x56 #x20 #x58  #x00 #x00 #x03 #x00 #x00  #x00 #x00 #x3e #x41 #x00  ; & ' (
          #x00 #x41 #x3e #x00 #x00  #x08 #x2a #x1c #x2a #x08  #x08 #x08 #x3e #x08 #x08  ; ) * +
          #x00 #x80 #x60 #x00 #x00  #x00 #x08 #x08 #x08 #x00  #x00 #x00 #x40 #x00 #x00  ; , - .
          #x40 #x30 #x08 #x06 #x01  #x3e #x41 #x49 #x41 #x3e  #x44 #x42 #x7f #x40 #x40  ; / 0 1
          #x62 #x51 #x49 #x49 #x46  #x41 #x49 #x49 #x49 #x36  #x0f #x08 #x08 #x7f #x08  ; 2 3 4
          #x4f #x49 #x49 #x49 #x31  #x3c #x4a #x49 #x49 #x30  #x01 #x01 #x71 #x0d #x03  ; 5 6 7
          #x36 #x49 #x49 #x49 #x36  #x06 #x49 #x49 #x49 #x3e  #x00 #x00 #x24 #x00 #x00  ; 8 9 :
          #x00 #x80 #x64 #x00 #x00  #x08 #x14 #x14 #x22 #x22  #x14 #x14 #x14 #x14 #x14  ; ; < =
          #x22 #x22 #x14 #x14 #x08  #x02 #x01 #x59 #x09 #x06  #x3e #x41 #x5d #x55 #x5e  ; > ? @
          #x7c #x12 #x11 #x12 #x7c  #x7f #x49 #x49 #x49 #x36  #x3e #x41 #x41 #x41 #x41  ; A B C
          #x7f #x41 #x41 #x41 #x3e  #x7f #x49 #x49 #x41 #x41  #x7f #x09 #x09 #x01 #x01  ; D E F
          #x3e #x41 #x41 #x49 #x39  #x7f #x08 #x08 #x08 #x7f  #x41 #x41 #x7f #x41 #x41  ; G H I
          #x20 #x40 #x40 #x41 #x3f  #x7f #x08 #x08 #x14 #x63  #x7f #x40 #x40 #x40 #x40  ; J K L
          #x7f #x06 #x18 #x06 #x7f  #x7f #x06 #x08 #x30 #x7f  #x3e #x41 #x41 #x41 #x3e  ; M N O
          #x7f #x11 #x11 #x11 #x0e  #x3e #x41 #x61 #xc1 #xbe  #x7f #x09 #x09 #x19 #x66  ; P Q R
          #x26 #x49 #x49 #x49 #x32  #x01 #x01 #x7f #x01 #x01  #x3f #x40 #x40 #x40 #x3f  ; S T U
          #x07 #x18 #x60 #x18 #x07  #x1f #x60 #x1c #x60 #x1f  #x41 #x36 #x08 #x36 #x41  ; V W X
          #x03 #x04 #x78 #x04 #x03  #x61 #x51 #x49 #x45 #x43  #x00 #x00 #x7f #x41 #x00  ; Y Z [
          #x01 #x06 #x08 #x30 #x40  #x00 #x41 #x7f #x00 #x00  #x00 #x06 #x01 #x06 #x00  ; \ ] ^
          #x80 #x80 #x80 #x80 #x80  #x00 #x01 #x02 #x00 #x00  #x38 #x44 #x44 #x24 #x7c  ; _ ` a
          #x7f #x44 #x44 #x44 #x38  #x38 #x44 #x44 #x44 #x44  #x38 #x44 #x44 #x44 #x7f  ; b c d
          #x38 #x54 #x54 #x54 #x58  #x04 #x7e #x05 #x05 #x01  #x18 #xa4 #xa4 #xa4 #x7c  ; e f g
          #x7f #x04 #x04 #x04 #x78  #x44 #x44 #x7d #x40 #x40  #x80 #x84 #x84 #x7d #x00  ; h i j
          #x7f #x10 #x10 #x28 #x44  #x01 #x3f #x40 #x40 #x40  #x7c #x04 #x7c #x04 #x78  ; k l m
          #x7c #x04 #x04 #x04 #x78  #x38 #x44 #x44 #x44 #x38  #xfc #x44 #x44 #x44 #x38  ; n o p
          #x38 #x44 #x44 #x44 #xfc  #x7c #x08 #x04 #x04 #x04  #x48 #x54 #x54 #x54 #x24  ; q r s
          #x04 #x3f #x44 #x44 #x40  #x3c #x40 #x40 #x40 #x7c  #x0c #x30 #x40 #x30 #x0c  ; t u v
          #x3c #x40 #x38 #x40 #x3c  #x44 #x6c #x10 #x6c #x44  #x8c #xb0 #x40 #x30 #x0c  ; w x y
          #x44 #x64 #x54 #x4c #x44  #x08 #x08 #x36 #x41 #x41  #x00 #x00 #xff #x00 #x00  ; z { |
          #x41 #x41 #x36 #x08 #x08  #x08 #x04 #x0c #x08 #x04  #x00 #x02 #x05 #x02 #x00)))) ; } ~ °
