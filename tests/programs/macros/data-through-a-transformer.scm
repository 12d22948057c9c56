; boards: desktop

(define-macro (copy datum) (list 'quote (map values datum)))
(write (copy (1 -2.5 #t #f () #\λ "naïve" sym #(1 (2 . 3)) #u8(1 255) 1/3 1+2i -100000000000000000000)))
; expect: (1 -2.5 #t #f () #\λ "naïve" sym #(1 (2 . 3)) #u8(1 255) 1/3 1+2i -100000000000000000000)
(newline)

(define-macro (power) (expt 2 100))
(write (power))
; expect: 1267650600228229401496703205376
