;;; Notes by name, and melodies in RTTTL, the text of ring tones: "Name:d=4,o=5,b=120:8c,8e,g,p,2c.6".
(define-library (smidge drivers melody)
  (import (scheme base) (smidge board))
  (export note->hertz play-note play-melody)
  (begin
    ;; The semitones above C of A to H, which is another name for B; and the hertz of octave 8.
    (define semitones #u8(9 11 0 2 4 5 7 11))
    (define pitches #(4186 4435 4699 4978 5274 5588 5920 6272 6645 7040 7459 7902 8372))

    ;; A reader is a pair of a text and a place in it.
    (define (wrong reader) (error "melody: cannot read the text at character" (+ (cdr reader) 1)))

    ;; The code of the next character but for spaces, in lower case, or 0 at the end.
    (define (peek-code reader)
      (let ((text (car reader)) (place (cdr reader)))
        (if (= place (string-length text))
            0
            (let ((code (char->integer (string-ref text place))))
              (if (<= code 32) (peek-code (advance! reader)) (bitwise-ior code 32))))))

    (define (advance! reader)
      (set-cdr! reader (+ (cdr reader) 1))
      reader)

    (define (accept! reader character)
      (and (= (peek-code reader) (char->integer character)) (advance! reader)))

    (define (number! reader default)
      (let next ((number #f))
        (let ((digit (- (peek-code reader) 48)))
          (cond ((<= 0 digit 9) (advance! reader) (next (+ (* (or number 0) 10) digit)))
                ((not number) (or default (wrong reader)))
                ((= number 0) (wrong reader))
                (else number)))))

    ;; The hertz in octave 8 of a letter with any sharp, or 0 for a pause.
    (define (pitch! reader)
      (let ((letter (- (peek-code reader) 97)))
        (cond ((accept! reader #\p) 0)
              ((<= 0 letter 7)
               (let ((sharp (if (accept! (advance! reader) #\#) 1 0)))
                 (vector-ref pitches (+ (bytevector-u8-ref semitones letter) sharp))))
              (else (wrong reader)))))

    (define (in-octave! reader pitch default)
      (let ((octave (number! reader default)))
        (when (> octave 8) (wrong reader))
        (quotient (+ (arithmetic-shift pitch (- octave 7)) 1) 2)))

    (define (note->hertz name)
      (let* ((reader (cons name 0)) (hertz (in-octave! reader (pitch! reader) 4)))
        (if (= (peek-code reader) 0) hertz (wrong reader))))

    ;; A note is silent for its last eighth, so that two alike are heard as two.
    (define (sound pin hertz milliseconds) (tone pin hertz (quotient (* milliseconds 7) 8)))

    (define (play-note pin name milliseconds)
      (sound pin (note->hertz name) milliseconds)
      (sleep-ms milliseconds))

    (define (play-melody pin text)
      (let ((reader (cons text 0)))
        (do () ((accept! reader #\:))
          (if (= (peek-code reader) 0) (wrong reader) (advance! reader)))
        (let settings ((duration 4) (octave 6) (beats 63))
          (define (value!) (if (accept! reader #\=) (number! reader #f) (wrong reader)))
          (cond ((accept! reader #\,) (settings duration octave beats))
                ((accept! reader #\d) (settings (value!) octave beats))
                ((accept! reader #\o) (settings duration (value!) beats))
                ((accept! reader #\b) (settings duration octave (value!)))
                ((accept! reader #\:) (play-notes pin reader duration octave beats))
                (else (wrong reader))))))

    ;; Each note is read while the one before it sounds. Its dot may come before or after its octave.
    (define (play-notes pin reader duration octave beats)
      (let next ((due $tick))
        (if (= (peek-code reader) 0)
            (sleep-until due)
            (let* ((time (quotient 240000 (* beats (number! reader duration))))
                   (pitch (pitch! reader))
                   (dot? (accept! reader #\.))
                   (hertz (in-octave! reader pitch octave))
                   (time (if (or dot? (accept! reader #\.)) (quotient (* time 3) 2) time)))
              (unless (or (accept! reader #\,) (= (peek-code reader) 0)) (wrong reader))
              (sleep-until due)
              (let ((end (ticks-after time)))
                (sound pin hertz time)
                (next end))))))))
