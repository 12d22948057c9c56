;;; Long arrays are copied, filled, compared and searched as short ones are.
; boards: desktop microbit
(import (scheme base) (scheme write) (only (srfi 13) string-index))
(define (show x) (write x) (newline))
(define size 300)
(define (counting make set! item)
  (do ((array (make size)) (i 0 (+ i 1))) ((= i size) array) (set! array i (item i))))

;; The sum of each item times its index tells any two orders apart.
(define (weigh length ref array)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (* i (ref array i))))) ((= i (length array)) sum)))

(define (by-hand! length ref set! copy array at start end)
  (let ((old (copy array)))
    (do ((i start (+ i 1))) ((= i end) (weigh length ref array))
      (set! array (+ at (- i start)) (ref old i)))))

(define (overlaps? make length ref set! copy copy! at start end)
  (let ((array (counting make set! (lambda (i) (modulo i 251)))))
    (let ((expected (by-hand! length ref set! copy (copy array) at start end)))
      (copy! array at array start end)
      (= expected (weigh length ref array)))))

(for-each
 (lambda (range)
   (display (apply overlaps? make-vector vector-length vector-ref vector-set! vector-copy
                   vector-copy! range))
   (display (apply overlaps? make-bytevector bytevector-length bytevector-u8-ref
                   bytevector-u8-set! bytevector-copy bytevector-copy! range)))
 '((3 0 297) (0 5 300) (300 300 300)))
(newline) ; expect: #t#t#t#t#t#t

(define text (string-append (make-string 200 #\a) "a constant with a λ in it"))
(show (substring text 198 225)) ; expect: "aaa constant with a λ in it"
(show (list (string-index text #\λ) (string-index text #\z))) ; expect: (218 #f)
(define other (string-copy text))
(show (list (equal? text other) (string=? text other) (string<? text other))) ; expect: (#t #t #f)
(string-fill! other #\b 190 202)
(show (list (equal? text other) (string<? text other))) ; expect: (#f #t)
(show (substring other 188 205)) ; expect: "aabbbbbbbbbbbbcon"

(define mixed (make-vector 20 0))
(vector-fill! mixed 1.5 0 10)
(vector-copy! mixed 10 '#(a b c d e f g h "i" (j)))
(show (vector-copy mixed 8)) ; expect: #(1.5 1.5 a b c d e f g h "i" (j))

(define port (open-input-string "a first long line\r\nsecond\rthird\n\nlast"))
(show (let* ((next (peek-char port)) (taken (read-char port))) (list next taken))) ; expect: (#\a #\a)
(do ((line (read-line port) (read-line port))) ((eof-object? line)) (write line))
(newline) ; expect: " first long line""second""third""""last"
