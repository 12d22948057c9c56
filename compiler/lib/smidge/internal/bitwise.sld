;;; The bitwise operations that are one instruction each.
(define-library (smidge internal bitwise)
  (import (smidge internal binary))
  (export bitwise-and bitwise-ior (rename bitwise-ior bitwise-or) bitwise-xor bitwise-not
          (rename %shift arithmetic-shift))
  (begin
    (define bitwise-and (variadic %and (() -1) ((a) (%and a -1))))
    (define bitwise-ior (variadic %or (() 0) ((a) (%or a 0))))
    (define bitwise-xor (variadic %xor (() 0) ((a) (%xor a 0))))
    (define (bitwise-not n) (%xor n -1))))
