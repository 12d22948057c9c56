;;; An HD44780 display on four data lines.

(include "libraries/ascii.ms")

;; D4, D5, D6, D7, RS and E. Change them before `lcd-init`.
(define lcdpins (vector 4 5 6 7 8 9))

;; The display takes 37 microseconds over a byte.
(define (pulse)
  (low (high (vector-ref lcdpins 5)))
  (micropause 40))

(define (write4bits bits)
  (do ((line 0 (+ line 1))
       (bits bits (>> bits)))
      ((= line 4) (pulse))
    (set-pin (vector-ref lcdpins line) (= (& bits 1) 1))))

(define (send byte text?)
  (set-pin (vector-ref lcdpins 4) text?)
  (write4bits (div byte 16))
  (write4bits byte))

(define (clear)
  (send #x01 #f)
  (pause 3))

(define (set-cursor row column) (send (+ #x80 (+ (* row #x40) column)) #f))

;; Three 3s reach 8-bit mode from any state, and the 2 leaves it. Then: two lines, no cursor,
;; writing rightward.
(define (lcd-init)
  (for-each-vector (λ (pin) (low (output pin))) lcdpins)
  (pause 50)
  (for-each (λ (bits) (write4bits bits) (pause 6)) '(3 3 3 2))
  (for-each (λ (command) (send command #f)) '(#x28 #x0c #x06))
  (clear))

;; A character or its code.
(define (write char) (send (if (char? char) (char->number char) char) #t))

(define (writestring text) (for-each-vector write text))

(define (writenum n)
  (if (> n 9) (writenum (div n 10)))
  (write (+ (mod n 10) zerocode)))

(define (%print-items items open separator close)
  (write open)
  (do ((items items (cdr items)))
      ((null? items) (write close))
    (print (car items))
    (if (pair? (cdr items)) (write separator))))

;; Shows a list as (1 2), another pair as <1 2>, a vector as [1|2], and a procedure by its arity.
(define (print object)
  (cond ((string? object) (writestring object))
        ((number? object) (writenum object))
        ((char? object) (write object))
        ((vector? object) (%print-items (vector->list object) #\[ #\| #\]))
        ((list? object) (%print-items object #\lparen #\space #\rparen))
        ((pair? object) (%print-items (list (car object) (cdr object)) #\< #\space #\>))
        ((procedure? object) (writestring "@p") (writenum (arity object)))
        (else (writestring (if object "#t" "#f")))))
