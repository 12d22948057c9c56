;;; Output. Each procedure is small enough to inline, so that printing an integer or a string on
;;; the console comes down to one instruction.
(define-library (smidge internal output)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal ports)
          (smidge internal console) (smidge internal printer) (smidge internal notation)
          (smidge internal cycles) (smidge internal lists) (smidge internal arrays))
  (export display write write-shared write-simple newline write-char write-string
          write-u8 write-bytevector flush-output-port)
  (begin
    (define (port-sink port)
      (let ((put-char (%port-transfer (%textual-side port #f))))
        (lambda (piece)
          (if (char? piece)
              (put-char piece)
              (let ((text (cond ((symbol? piece) (symbol->string piece))
                                ((%integer? piece) (number->string piece))
                                (else piece))))
                (if (cond-expand (system (%port-window port)) (else #f))
                    ((%port-window port) text)
                    (string-for-each put-char text)))))))

    (define-syntax current-sink
      (syntax-rules ()
        ((_) (let ((port (%redirected-output))) (and port (port-sink port))))))

    ;; A procedure whose last argument, the port, is optional.
    (define-syntax printing
      (syntax-rules ()
        ((_ (argument ... sink) body)
         (case-lambda
           ((argument ...) (let ((sink (current-sink))) body))
           ((argument ... port) (let ((sink (port-sink port))) body))))))

    (define (cycle-labels object) (and (%circular? object) (%find-labels object #f)))

    (define (display-compound object sink)
      (%print object sink #f (cond-expand (large (cycle-labels object)) (else #f))))

    (define display
      (printing (object sink)
        (if (%piece? object) (%put object sink) (display-compound object sink))))

    (define (write-any object sink)
      (%print object sink %put-readable
              (and (cond-expand (large #t) (else %pairs-changed?)) (cycle-labels object))))

    (define write
      (printing (object sink)
        (if (%integer? object) (%put object sink) (write-any object sink))))

    (define write-shared
      (printing (object sink) (%print object sink %put-readable (%find-labels object #t))))

    (define write-simple (printing (object sink) (%print object sink %put-readable #f)))
    (define newline (printing (sink) (%put #\newline sink)))

    (define write-char
      (printing (char sink) (if (char? char) (%put char sink) (%fail 'not-a-character char))))

    (define (put-string text sink) (if (string? text) (%put text sink) (%fail 'not-a-string text)))

    (define write-string
      (case-lambda
        ((text) (put-string text (current-sink)))
        ((text port) (put-string text (port-sink port)))
        ((text port start) (write-string (string-copy text start) port))
        ((text port start end) (write-string (string-copy text start end) port))))

    (define (byte-writer port) (%port-transfer (%binary-side port #f)))

    (define write-u8
      (case-lambda
        ((byte) (write-u8 byte (current-output-port)))
        ((byte port) (if (%= (%shift byte -8) 0) ((byte-writer port) byte) (%fail 'bounds byte)))))

    (define write-bytevector
      (case-lambda
        ((bytes) (write-bytevector bytes (current-output-port)))
        ((bytes port)
         (let ((put-byte (byte-writer port)))
           (%do-range (index 0 (bytevector-length bytes))
             (put-byte (bytevector-u8-ref bytes index)))))
        ((bytes port start) (write-bytevector (bytevector-copy bytes start) port))
        ((bytes port start end) (write-bytevector (bytevector-copy bytes start end) port))))

    (define flush-output-port
      (case-lambda
        (() (let ((port (%redirected-output))) (when port (flush-output-port port))))
        ((port) (when (and (output-port-open? port) (%port-sync port)) ((%port-sync port))))))))
