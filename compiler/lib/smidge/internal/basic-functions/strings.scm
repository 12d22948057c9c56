;;; The functions that measure strings and arrays, and take strings apart. A string's positions count
;;; from 1. Letters and spaces are ASCII's, so that every board gives the same.

;; Len(x[, dimension]): how many characters a string has, or how many items an array has
(define len
  (case-lambda
    ((value) (size value))
    ((array dimension)
     (cond ((< dimension 1) (out-of-range dimension))
           ((or (= dimension 1) (= (size array) 0)) (size array))
           (else (len (item array 0) (- dimension 1)))))))

;; LBound(array[, dimension]): the first index of an array, which is always 0
(define l-bound (case-lambda ((array) 0) ((array dimension) 0)))

;; UBound(array[, dimension]): the last index of an array
(define u-bound
  (case-lambda ((array) (- (size array) 1)) ((array dimension) (- (len array dimension) 1))))

;; Left$(text, count): the first characters of a string
(define (left$ text count) (slice text 0 (whole count)))

;; Right$(text, count): the last characters of a string
(define (right$ text count)
  (let ((end (%string-length text))) (slice text (greater (- end (whole count)) 0) end)))

;; Mid$(text, start[, count]): the characters from a position on; it can also be assigned
(define mid$
  (case-lambda
    ((text start) (slice text (- (whole start) 1) (%string-length text)))
    ((text start count)
     (let ((start (- (whole start) 1)))
       (slice text start (+ start (lesser (whole count) (%string-length text))))))))

;; What the front end makes of `Mid$(text, start, 1)`, and of its `Asc`.
(define (%character text start) (character-at text (- (whole start) 1)))
(define (%code text start)
  (let ((index (- (whole start) 1)))
    (if (< index (%string-length text)) (%char->integer (%string-ref text index)) 0)))

;; What assigning to `Mid$` makes of a string, which keeps its length.
(define %overwrite
  (case-lambda
    ((text start new) (%overwrite text start (%string-length new) new))
    ((text start count new)
     (let* ((size (%string-length text)) (copy (slice text 0 size)) (at (- (whole start) 1)))
       (copy-text! copy at (lesser size (+ at (lesser (whole count) (%string-length new)))) new 0)
       copy))))

;; Instr([start,] text, sought): the position at which one string is found in another, or 0
(define instr
  (case-lambda
    ((text sought) (find text sought 0))
    ((start text sought) (find text sought (- (whole start) 1)))))

(define (find text sought start)
  (let ((last (- (%string-length text) (%string-length sought))))
    (let next ((start start) (matched 0))
      (cond ((eq? matched (%string-length sought)) (+ start 1))
            ((> start last) 0)
            ((%eqv? (%string-ref sought matched) (%string-ref text (+ start matched)))
             (next start (+ matched 1)))
            (else (next (+ start 1) 0))))))

;; Word$(text, n): the nth of the words that spaces separate, or "" if there are fewer
(define (word$ text n)
  (let next ((start 0) (end 0) (n (whole n)))
    (let ((code (code-at text end)))
      (cond ((> code 32) (next start (+ end 1) n))
            ((and (< start end) (eq? n 1)) (slice text start end))
            ((< code 0) "")
            (else (next (+ end 1) (+ end 1) (if (< start end) (- n 1) n)))))))

;; Field$(text, n[, separator]): the nth of the parts that commas separate, without its outer spaces
(define field$
  (case-lambda
    ((text n) (field$ text n ","))
    ((text n separator)
     (let next ((start 0) (n (whole n)))
       (let ((found (find text separator start)))
         (cond ((eq? n 1) (trim$ (slice text start (if (> found 0) (- found 1) (size text)))))
               ((or (eq? found 0) (< n 1)) "")
               (else (next (+ (- found 1) (%string-length separator)) (- n 1)))))))))

;; Replace$(text, old, new): a string with every old in it replaced
(define (replace$ text old new)
  (let next ((done "") (start 0))
    (let ((found (if (eq? (%string-length old) 0) 0 (find text old start))))
      (if (eq? found 0)
          (join done (slice text start (%string-length text)))
          (next (join (join done (slice text start (- found 1))) new)
                (+ (- found 1) (%string-length old)))))))

;; UCase$(text): a string with a to z in capitals
(define (u-case$ text) (flip-case text 97))

;; LCase$(text): a string with A to Z in small letters
(define (l-case$ text) (flip-case text 65))

(define (flip-case text first)
  (do ((copy (%make-string (%string-length text) #\space)) (index 0 (+ index 1)))
      ((= index (%string-length text)) copy)
    (let ((code (code-at text index)))
      (%string-set! copy index
                    (%integer->char (if (within? code first 26) (%xor code 32) code))))))

(define (within? code first count) (and (>= code first) (< (- code first) count)))

;; Trim$(text): a string without the spaces and control characters at its ends
(define (trim$ text) (slice text (after-spaces text) (before-spaces text)))

;; LTrim$(text): a string without those at its start
(define (l-trim$ text) (slice text (after-spaces text) (%string-length text)))

;; RTrim$(text): a string without those at its end
(define (r-trim$ text) (slice text 0 (before-spaces text)))

(define (after-spaces text)
  (do ((start 0 (+ start 1)))
      ((let ((code (code-at text start))) (or (< code 0) (> code 32))) start)))

(define (before-spaces text)
  (do ((end (%string-length text) (- end 1)))
      ((or (eq? end 0) (> (code-at text (- end 1)) 32)) end)))

;; Space$(count): a string of spaces
(define (space$ count) (string$ count 32))

;; Spc(count): the same as Space$
(define (spc count) (space$ count))

;; String$(count, character): one character, given as a string or a code, repeated
(define (string$ count character)
  (%make-string (greater (whole count) 0) (%integer->char (code-of character))))

(define (code-of character) (if (%string? character) (code-at character 0) (whole character)))

;; IsDigit(character): whether a code, or a string's first character, is 0 to 9
(define (is-digit? character) (within? (code-of character) 48 10))

;; IsHexDigit(character): whether it is a digit, A to F or a to f
(define (is-hex-digit? character) (or (is-digit? character) (within? (%or (code-of character) 32) 97 6)))

;; IsAlpha(character): whether it is A to Z or a to z
(define (is-alpha? character) (within? (%or (code-of character) 32) 97 26))

;; IsAlphaNumeric(character): whether it is a letter or a digit
(define (is-alpha-numeric? character) (or (is-alpha? character) (is-digit? character)))

;; IsUpper(character): whether it is A to Z
(define (is-upper? character) (within? (code-of character) 65 26))

;; IsLower(character): whether it is a to z
(define (is-lower? character) (within? (code-of character) 97 26))

;; IsSpace(character): whether it is a space, a tab or the end of a line or page
(define (is-space? character) (let ((code (code-of character))) (or (eq? code 32) (within? code 9 5))))

;; IsPunct(character): whether it is a sign of ASCII that is no letter, digit or space
(define (is-punct? character) (and (within? (code-of character) 33 94) (not (is-alpha-numeric? character))))

;; IsPrintable(character): whether its code is from 32 to 126
(define (is-printable? character) (within? (code-of character) 32 95))
