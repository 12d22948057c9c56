;;; The names that a program with no imports has gained since release 1. They give way to anything
;;; else that the program may mean by them (see src/scheme/everyday.rs), so a macro here must be an
;;; expression.
;;;
;;; A library that is re-exported with `only` is not read until one of those names is used.
(define-library (smidge internal everyday)
  (re-export (only (srfi 2) and-let*)
             (only (srfi 8) receive)
             (only (srfi 13)
                   string-contains string-index string-index-right string-join string-null?
                   string-pad string-pad-right string-prefix? string-suffix? string-reverse
                   string-trim string-trim-both string-trim-right)
             (only (srfi 26) cut cute)
             (only (smidge arduino) map-range constrain high low high-byte low-byte)
             (only (smidge classic)
                   1+ 1- -1+ list-head fold-left fluid-let
                   call-with-output-string with-output-to-string cons-stream stream-car stream-cdr
                   stream-pair? stream-null? the-empty-stream stream-ref)
             (only (smidge format) format number->decimal-string)
             (only (smidge match) match match-lambda match-lambda* match-let match-let*)
             (only (smidge random) random random-real random-seed!)
             (only (smidge signals)
                   capture-edges! send-bits send-pulses attach-pin detach-pin spi-settings spi-write
                   spi-read! spi-swap! uart-begin uart-write uart-read uart-ready?)
             (only (smidge strings) string-split)
             (only (smidge unattended)
                   watchdog restart-after-fault wait-for-input read-line-within
                   count-edges edge-count edge-time i2c-speed use-more-settings!)))
