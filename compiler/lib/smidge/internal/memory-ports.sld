;;; Ports over strings and bytevectors.
(define-library (smidge internal memory-ports)
  (import (scheme base) (smidge primitives) (smidge internal ports) (smidge internal bytevectors)
          (smidge internal windows))
  (export open-input-string open-output-string get-output-string
          open-input-bytevector open-output-bytevector get-output-bytevector)
  (begin
    (define-syntax array-reader
      (syntax-rules ()
        ((_ array length ref)
         (let ((index 0) (end (length array)))
           (lambda ()
             (if (%< index end)
                 (let ((item (ref array index)))
                   (set! index (%add index 1))
                   item)
                 (eof-object)))))))

    (define (open-input-string text)
      (cond-expand
        (large (let* ((window (%make-window text 0 (string-length text)))
                      (port (make-textual-input-port
                             (lambda () (or (%window-take! window) (eof-object))))))
                 (%set-port-window! port window)
                 port))
        (else (make-textual-input-port (array-reader text string-length string-ref)))))

    (define (open-input-bytevector bytes)
      (make-binary-input-port (array-reader bytes bytevector-length bytevector-u8-ref)))

    (define (open-collector textual?)
      (define port
        (%make-port #f textual?
                    (lambda (item) (%set-port-held! port (cons item (%port-held port))))
                    #f #f #f '() #f))
      port)

    (define (open-output-string) (open-collector #t))
    (define (open-output-bytevector) (open-collector #f))
    (define (get-output-string port) (list->string (reverse (%port-held port))))
    (define (get-output-bytevector port) (%list->bytevector (reverse (%port-held port))))))
