;;; Hashes of values. They are the same on every run, and small enough never to overflow 32 bits.
(define-library (smidge internal hashes)
  (import (scheme base) (smidge primitives) (smidge internal numbers) (smidge internal strings))
  (export %eqv-hash %equal-hash)
  (begin
    (define (mix hash part) (%and (%add (%multiply hash 31) part) #xffffff))

    (define (float-hash number)
      (cond ((and (%< -1000000 number) (%< number 1000000))
             (%and (%truncate (%multiply number 1021)) #xffffff))
            ((%< (%subtract number number) 1) (float-hash (%divide number 65521)))
            (else 0)))

    ;; False for an object that eqv? knows only by its identity.
    (define (%eqv-hash object)
      (cond ((%integer? object) (%modulo object 16777213))
            ((symbol? object) (%string-hash (symbol->string object)))
            ((char? object) (char->integer object))
            ((%float? object) (float-hash object))
            ((tower-number? object)
             (mix (part-hash (%field object 1) 1) (part-hash (%field object 2) 1)))
            ((or (boolean? object) (null? object)) 0)
            (else #f)))

    ;; Only so deep and so far into a key is looked at, which also bounds a circular one.
    (define depth-limit 3)
    (define length-limit 64)

    (define-syntax array-hash
      (syntax-rules ()
        ((_ array length ref depth)
         (do ((index 0 (%add index 1))
              (hash (mix 0 (length array)) (mix hash (part-hash (ref array index) depth))))
             ((or (%= index (length array)) (%= index length-limit)) hash)))))

    (define (part-hash object depth) (or (contents-hash object (%subtract depth 1)) 0))

    (define (contents-hash object depth)
      (cond ((string? object) (%string-hash object))
            ((bytevector? object) (array-hash object bytevector-length bytevector-u8-ref 0))
            ((not (or (pair? object) (vector? object))) (%eqv-hash object))
            ((%< depth 0) 1)
            ((vector? object) (array-hash object vector-length vector-ref depth))
            (else
             (do ((rest object (cdr rest))
                  (left length-limit (%subtract left 1))
                  (hash 2 (mix hash (part-hash (car rest) depth))))
                 ((or (not (pair? rest)) (%= left 0)) (mix hash (part-hash rest 0)))))))

    ;; False for an object that equal? knows only by its identity.
    (define (%equal-hash object) (contents-hash object (%subtract depth-limit 1)))))
