;;; The Scheme side of the SVC %system, whose requests bytecode-spec/src/request.rs names.
;;;
;;; A request that has text to give keeps it on the host and answers with its length.
(define-library (smidge internal system)
  (import (scheme base) (smidge primitives))
  (export %open-file %close-file %read-file %write-file %flush-file %file-exists? %delete-file
          %peek-text %skip-text %write-text
          %write-error-char %argument %variable-name %variable-value %seconds %microseconds
          %describe-fault %char-has? %char-case %string-case %digit-value %location)
  (begin
    (define (text size)
      (and size
           (let ((text (make-string size)))
             (%system 'fill-text text #f #f)
             text)))

    ;; A request about a file answers false if it fails, and then has a reason to give.
    (define (checked answer path)
      (or answer (%fail 'file (list (text (%system 'file-error #f #f #f)) path))))

    (define (%open-file path output?) (checked (%system 'open-file path output? #f) path))
    (define (%close-file handle path) (checked (%system 'close-file handle #f #f) path))
    (define (%read-file handle path) (checked (%system 'read-file handle #f #f) path))
    (define (%write-file handle byte path) (checked (%system 'write-file handle byte #f) path))
    (define (%peek-text handle text path) (checked (%system 'peek-text handle text #f) path))
    (define (%skip-text handle count path) (checked (%system 'skip-text handle count #f) path))
    (define (%write-text handle text path) (checked (%system 'write-text handle text #f) path))
    (define (%flush-file handle path) (checked (%system 'flush-file handle #f #f) path))
    (define (%delete-file path) (checked (%system 'delete-file path #f #f) path))
    (define (%file-exists? path) (%system 'file-exists path #f #f))
    (define (%write-error-char char) (%system 'write-error (char->integer char) #f #f))

    ;; These three give false past the last.
    (define (%argument index) (text (%system 'argument index #f #f)))
    (define (%variable-name index) (text (%system 'variable-name index #f #f)))
    (define (%variable-value index) (text (%system 'variable-value index #f #f)))

    (define (%seconds) (%system 'seconds #f #f #f))
    (define (%microseconds) (%system 'microseconds #f #f #f))
    (define (%describe-fault code) (text (%system 'describe-fault code #f #f)))

    ;; `property` is 0 for alphabetic, 1 for white space, 2 for upper and 3 for lower case.
    (define (%char-has? char property) (%system 'char-has (char->integer char) property #f))
    (define (%digit-value char) (%system 'digit-value (char->integer char) #f #f))

    ;; `mapping` is 0 for upper, 1 for lower and 2 for folded case.
    (define (%char-case char mapping)
      (integer->char (%system 'char-case (char->integer char) mapping #f)))
    (define (%string-case string mapping) (text (%system 'string-case string mapping #f)))

    ;; Where the object is in the heap just now, or a negative number if it is a constant.
    (define (%location object) (%system 'location object #f #f))))
