(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define (try value)
  (guard (outer (else (list 'outer outer)))
    (guard (inner ((symbol? inner) 'symbol) ((assv 1 inner) => cdr))
      (raise value))))
(show (try 'a)) ; expect: symbol
(show (try '((1 . 2)))) ; expect: 2
(show (try '((3 . 4)))) ; expect: (outer ((3 . 4)))
(show (guard (condition (else 'unused)) 'quiet)) ; expect: quiet
