;;; Bytevectors.
(define-library (smidge internal bytevectors)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal arrays))
  (export (rename %bytevector? bytevector?) (rename %bytevector-length bytevector-length)
          (rename %bytevector-ref bytevector-u8-ref) (rename %bytevector-set! bytevector-u8-set!)
          make-bytevector bytevector bytevector-copy bytevector-copy! bytevector-append
          %list->bytevector)
  (begin
    (define make-bytevector
      (case-lambda
        ((size) (%make-bytevector size 0))
        ((size fill) (%make-bytevector size fill))))

    (define (%list->bytevector items) (%list->array make-bytevector %bytevector-set! items))

    (define bytevector
      (case-lambda
        ((byte) (%make-bytevector 1 byte))
        ((a b) (let ((bytes (%make-bytevector 2 a))) (%bytevector-set! bytes 1 b) bytes))
        ((a b c)
         (let ((bytes (%make-bytevector 3 a)))
           (%bytevector-set! bytes 1 b)
           (%bytevector-set! bytes 2 c)
           bytes))
        (items (%list->bytevector items))))

    (define bytevector-copy
      (%array-copy bytevector-copy
                   %bytevector-length %bytevector-ref make-bytevector %bytevector-set! %copy-bytes!))

    (define bytevector-copy!
      (%array-copier bytevector-copy!
                     %bytevector-length %bytevector-ref %bytevector-set! %copy-bytes!))

    (define (bytevector-append . bytevectors)
      ((%array-joiner %bytevector-length %bytevector-ref make-bytevector %bytevector-set!
                      %copy-bytes!)
       bytevectors))))
