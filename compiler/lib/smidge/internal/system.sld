;;; The Scheme side of the SVC %system, whose requests system/src/lib.rs numbers alike.
;;;
;;; A request that has text to give keeps it on the host and answers with its length.
(define-library (smidge internal system)
  (import (scheme base) (smidge primitives))
  (export %open-file %close-file %read-file %write-file %flush-file %file-exists? %delete-file
          %write-error-char %argument %variable-name %variable-value %seconds %microseconds
          %describe-fault %char-has? %char-case %string-case %digit-value %location)
  (begin
    (define (text size)
      (and size
           (let ((text (make-string size)))
             (%system 0 text #f #f)
             text)))

    ;; A request about a file answers false if it fails, and then has a reason to give.
    (define (checked answer path)
      (or answer (%fail 25 (list (text (%system 1 #f #f #f)) path))))

    (define (%open-file path output?) (checked (%system 2 path output? #f) path))
    (define (%close-file handle path) (checked (%system 3 handle #f #f) path))
    (define (%read-file handle path) (checked (%system 4 handle #f #f) path))
    (define (%write-file handle byte path) (checked (%system 5 handle byte #f) path))
    (define (%flush-file handle path) (checked (%system 6 handle #f #f) path))
    (define (%delete-file path) (checked (%system 7 path #f #f) path))
    (define (%file-exists? path) (%system 8 path #f #f))
    (define (%write-error-char char) (%system 9 (char->integer char) #f #f))

    ;; These three give false past the last.
    (define (%argument index) (text (%system 10 index #f #f)))
    (define (%variable-name index) (text (%system 11 index #f #f)))
    (define (%variable-value index) (text (%system 12 index #f #f)))

    (define (%seconds) (%system 13 #f #f #f))
    (define (%microseconds) (%system 14 #f #f #f))
    (define (%describe-fault code) (text (%system 15 code #f #f)))

    ;; `property` is 0 for alphabetic, 1 for white space, 2 for upper and 3 for lower case.
    (define (%char-has? char property) (%system 16 (char->integer char) property #f))
    (define (%digit-value char) (%system 17 (char->integer char) #f #f))

    ;; `mapping` is 0 for upper, 1 for lower and 2 for folded case.
    (define (%char-case char mapping) (integer->char (%system 18 (char->integer char) mapping #f)))
    (define (%string-case string mapping) (text (%system 19 string mapping #f)))

    ;; Where the object is in the heap just now, or a negative number if it is a constant.
    (define (%location object) (%system 20 object #f #f))))
