;;; A Scheme REPL that runs on the board itself, for any serial terminal:
;;;
;;;   smidge upload examples/repl/repl.scm --port PORT
;;;
;;; It needs one of the 32-bit boards. What this file defines can be used at the prompt.

(import (scheme base) (scheme eval)
        (prefix (only (scheme base) make-bytevector make-string make-vector) standard-)
        (prefix (only (smidge board) sleep-ms) standard-)
        (prefix (flash-files) flash-)
        (prefix (listener) listener-))

;; (save "boot" '(set! $led #t) '(define answer 42)) keeps forms; "boot" is loaded at each reset.
(define (save name . forms) (flash-save name forms))
(define (load name) (flash-for-each-form name (lambda (form) (eval form))))
(define (show name) (flash-for-each-form name listener-print))
(define (delete-file name) (flash-delete name))
(define (files) (flash-names))

;; These stop at Ctrl-C, and before they can exhaust the memory, which would end the REPL too.
(define (sleep-ms time)
  (listener-check-keys)
  (standard-sleep-ms (min time 20))
  (when (> time 20) (sleep-ms (- time 20))))

(define-syntax with-room
  (syntax-rules ()
    ((_ make bytes-each)
     (lambda (count . fill)
       (listener-reserve (* count bytes-each))
       (apply make count fill)))))

(define make-vector (with-room standard-make-vector 4))
(define make-string (with-room standard-make-string 4))
(define make-bytevector (with-room standard-make-bytevector 1))

(listener-run (lambda () (when (member "boot" (files)) (load "boot"))))
