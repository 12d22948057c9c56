;;; Imported by include.bas.
(define-library (parts counter)
  (import (scheme base))
  (export make-counter counter-add! limit describe twice)
  (begin
    (define limit 3)
    (define-record-type counter (new-counter count tell) counter?
      (count count set-count!)
      (tell tell))
    (define (make-counter tell) (new-counter 0 tell))
    (define (counter-add! counter)
      (set-count! counter (+ (count counter) 1))
      ((tell counter) (count counter) (= (count counter) limit)))
    (define (describe on?) (if on? "on" "off"))
    (define-syntax twice (syntax-rules () ((_ x) (+ x x))))))
