;; The stock AVR firmware lets a program read all memory, and change only the peripherals' registers.
; boards: uno mega
(define ram-start (cond-expand (uno #x100) (else #x200)))
(define ram-end (cond-expand (uno #x900) (else #x2200)))

(define (try use addresses)
  (for-each (lambda (address)
              (display (guard (problem (else (error-object-code problem))) (use address) "ok"))
              (display ";"))
            addresses)
  (newline))

(try peek (list 0 (- ram-end 1) ram-end -1)) ; expect: ok;ok;6;6;
(try (lambda (address) (poke address 0)) (list #x1f #x3e #x5b #x5f (- ram-start 1) ram-start))
; expect: 6;ok;6;6;ok;6;
