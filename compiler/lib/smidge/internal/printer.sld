;;; The general printer.
;;;
;;; Output goes to a sink: false for the console, or a procedure that takes an integer, a
;;; character, a string or a symbol. So nothing here needs a port.
(define-library (smidge internal printer)
  (import (scheme base) (smidge primitives) (smidge internal numbers) (smidge internal cycles))
  (export %put %piece? %print %find-labels)
  (begin
    (define (%put piece sink) (if sink (sink piece) (%write piece)))

    (define (%piece? object)
      (or (%integer? object) (string? object) (char? object) (symbol? object)))

    ;; `put-piece` is false to display, or prints a piece as `write` does. `labels` is false or
    ;; what %find-labels gives.
    (define (%print object sink put-piece labels)
      (define (print object) (%print object sink put-piece labels))

      (define-syntax print-array
        (syntax-rules ()
          ((_ opening length ref)
           (begin (%put opening sink)
                  (do ((index 0 (%add index 1)))
                      ((%= index (length object)))
                    (unless (%= index 0) (%put #\space sink))
                    (print (ref object index)))
                  (%put #\) sink)))))

      (cond ((and labels (put-label object sink labels)))
            ((%piece? object) (if put-piece (put-piece object sink) (%put object sink)))
            ((or (pair? object) (null? object))
             (%put #\( sink)
             (unless (null? object) (print-items object sink put-piece labels))
             (%put #\) sink))
            ((vector? object) (print-array "#(" vector-length vector-ref))
            ((bytevector? object) (print-array "#u8(" bytevector-length bytevector-u8-ref))
            ((or (%float? object) (tower-number? object))
             (write-number object (lambda (piece) (%put piece sink))))
            ((eq? object #t) (%put "#t" sink))
            ((not object) (%put "#f" sink))
            (else (cond-expand (large (print-opaque object sink put-piece labels))
                               (else (%put "#<?>" sink))))))

    (define (print-items items sink put-piece labels)
      (%print (car items) sink put-piece labels)
      (let ((rest (cdr items)))
        (cond ((null? rest))
              ((and (pair? rest) (not (and labels (label-of rest labels))))
               (%put #\space sink)
               (print-items rest sink put-piece labels))
              (else (%put " . " sink) (%print rest sink put-piece labels)))))

    ;; What has no written form. A record's fields are left out, since they may lead back to it.
    (define (print-opaque object sink put-piece labels)
      (let ((parts (if (error-object? object)
                       (cons (error-object-message object) (error-object-irritants object))
                       (%wrapped object))))
        (%put "#<" sink)
        (%put (kind-name object) sink)
        (when (pair? parts)
          (%put #\space sink)
          (print-items parts sink put-piece labels))
        (%put #\> sink)))

    (define (kind-name object)
      (cond ((procedure? object) "procedure")
            ((eof-object? object) "eof")
            ((not (%record? object)) "unspecified")
            (else
             (let ((type (%field object 0)))
               (cond ((%instance? type 24) (%field type 1))
                     ((assq type '((3 . "values") (4 . "error") (5 . "promise") (6 . "port")
                                   (7 . "hash-table") (16 . "thread") (17 . "mutex")
                                   (18 . "channel") (24 . "record-type") (26 . "environment")))
                      => cdr)
                     (else "record"))))))

    ;; The next label's number, paired with marks on the containers that need one: those on a
    ;; cycle, or if `shared?` all that are met twice. A mark's note is its number, once printed.
    (define (%find-labels object shared?)
      (let ((met (%make-marks)) (labelled (%make-marks)))
        (let walk ((object object))
          (when (%container? object)
            (let ((mark (%mark met object)))
              (if mark
                  (when (cdr mark) (%mark! labelled object #f))
                  (let ((mark (%mark! met object #t)))
                    (cond ((pair? object) (walk (car object)) (walk (cdr object)))
                          ((%wrapped object) => walk)
                          (else (vector-for-each walk object)))
                    (%set-cdr! mark shared?))))))
        (cons 0 labelled)))

    (define (label-of object labels) (and (%container? object) (%mark (cdr labels) object)))

    ;; Prints the object's label, if it has one, and tells whether that stands for the object.
    (define (put-label object sink labels)
      (let ((mark (label-of object labels)))
        (and mark
             (let ((printed? (cdr mark)))
               (unless printed?
                 (%set-cdr! mark (car labels))
                 (%set-car! labels (%add (car labels) 1)))
               (%put #\# sink)
               (%put (cdr mark) sink)
               (%put (if printed? #\# #\=) sink)
               printed?))))))
