;;; BASIC's operators on strings, and reading a line. Positions here count from 0.

(define (checked-text value) (if (%string? value) value (%fail 'not-a-string value)))

;; Fills `text` from `at` up to `end` with the characters of `source` from `start` on.
(define (copy-text! text at end source start)
  (%in-bulk (- end at)
            (%copy-chars! text at source start (- end at))
            (copy-each! text at end source start)))

(define (copy-each! text at end source start)
  (when (< at end)
    (%string-set! text at (%string-ref source start))
    (copy-each! text (+ at 1) end source (+ start 1))))

;; The characters from `start` up to `end`, or as many of them as there are.
(define (slice text start end)
  (let* ((size (%string-length text))
         (count (- (if (< end size) end size) start))
         (part (%make-string (if (< count 0) 0 count) #\space)))
    (copy-text! part 0 count text start)
    part))

(define (join a b)
  (let* ((middle (%string-length a))
         (end (+ middle (%string-length b)))
         (text (%make-string end #\space)))
    (copy-text! text 0 middle a 0)
    (copy-text! text middle end b 0)
    text))

;; Negative, zero or positive as `a` sorts before, with or after `b`.
(define (order a b)
  (let next ((index (%same-chars a b)))
    (let ((left (code-at a index)))
      (let ((difference (- left (code-at b index))))
        (if (and (eq? difference 0) (>= left 0)) (next (+ index 1)) difference)))))

;; The code of a character, or -1 past the end.
(define (code-at text index)
  (if (< index (%string-length text)) (%char->integer (%string-ref text index)) -1))

;; One character as a string, which is empty past the end.
(define (character-at text index)
  (if (< index (%string-length text)) (%make-string 1 (%string-ref text index)) ""))

;; The code that ended the last line: a line feed, a carriage return, or -1 for the end of the input.
(define ending 0)

;; Only a large image has room to decode UTF-8. Elsewhere each byte is a character.
(define (read-code)
  (cond-expand
    (large (let ((char (%console-char))) (if (%char? char) (%char->integer char) -1)))
    (else (serial-read))))

;; A line ends at CR, LF or both. The simulator's input can end too: that ends a last line, and a
;; program that asks for yet another stops. The string is made once its characters are counted.
(define (read-line)
  (when (< ending 0) (%exit 0))
  (let next ((count 0))
    (let ((code (read-code)) (previous ending))
      (set! ending code)
      (cond ((and (eq? code 10) (eq? previous 13)) (next 0))
            ((or (eq? code 10) (eq? code 13) (< code 0)) (%make-string count #\space))
            (else (let ((line (next (+ count 1))))
                    (%string-set! line count (%integer->char code))
                    line))))))
