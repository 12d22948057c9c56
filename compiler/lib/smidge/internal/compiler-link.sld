;;; How a procedural macro talks to the compiler that runs it; the other side is
;;; scheme/macros/encode.rs. The compiler reads data straight from the heap, and sends them as a
;;; stream of numbers, each datum opening with a tag.

(define-library (smidge internal compiler-link)
  (export %ask-compiler %receive-form)
  (import (scheme base) (smidge primitives))
  (begin
    (define (next) (%system 'macro-next #f #f #f))

    ;; The lists and uninterned symbols of the form in hand, newest first. The compiler knows them
    ;; again by their place here, and so keeps their source lines and their hygiene.
    (define marked '())
    (define (mark object)
      (set! marked (cons object marked))
      object)

    (define (receive-list receive-item)
      (do ((count (next) (- count 1))
           (items '() (cons (receive-item) items)))
          ((= count 0) (reverse items))))

    (define (receive-char) (integer->char (next)))
    (define (receive-string) (list->string (receive-list receive-char)))

    (define (receive)
      (case (next)
        ((0) (next))
        ((1) (receive-char))
        ((2) (receive-string))
        ((3) (string->symbol (receive-string)))
        ((4) (mark (%symbol (receive-string))))
        ((5) (list-ref marked (next)))
        ((6) '())
        ((7) (let* ((items (receive-list receive)) (tail (receive)))
               (mark (append items tail))))
        ((8) (list->vector (receive-list receive)))
        ((9) (apply bytevector (receive-list next)))
        ((10) (let* ((type (receive)) (a (receive)) (b (receive))) (%record type a b)))
        (else (if #f #f))))

    ;; One item is an expansion. Two are identifiers, and the answer is whether they mean the same.
    (define (%ask-compiler items)
      (%system 'macro-ask #f #f (cons marked items))
      (next))

    (define (%receive-form)
      (set! marked '())
      (receive))))
