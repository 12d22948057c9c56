;;; Where the names of (scheme file) find their files: on the PC, or on a card once one is mounted.
;;;
;;; Until a program calls `%use-card!` the hooks stay false, and it carries none of the card's code.
(define-library (smidge internal volume)
  (import (scheme base) (only (smidge primitives) %fail))
  (export %use-card! %card-or %card-reader %card-writer %card-exists? %card-delete)
  (begin
    (define %card-reader #f)
    (define %card-writer #f)
    (define %card-exists? #f)
    (define %card-delete #f)

    (define (%use-card! reader writer exists? delete)
      (set! %card-reader reader)
      (set! %card-writer writer)
      (set! %card-exists? exists?)
      (set! %card-delete delete))

    ;; On a board that cannot have a card either, the PC's version is the compiler's error.
    (define-syntax %card-or
      (syntax-rules ()
        ((_ on-the-card on-the-pc)
         (if %card-reader
             on-the-card
             (cond-expand
               ((or system atmega328p (not spi)) on-the-pc)
               (else (%fail 'file '("sd-card: not mounted; call" "mount-sd-card"))))))))))
