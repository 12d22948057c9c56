;; Each directive, in a literal template and in a computed one.
(define (show . items) (write items) (newline))

(define-syntax both
  (syntax-rules ()
    ((_ template value ...)
     (show (format #f template value ...) (format #f (string-copy template) value ...)))))
(both "~a ~s ~a ~s~~" "x" "y" '(1 "z") #\a)
; expect: ("x \"y\" (1 z) #\\a~" "x \"y\" (1 z) #\\a~")
(both "~d ~b ~o ~x ~c" 10 5 8 255 #\q)
; expect: ("10 101 10 ff q" "10 101 10 ff q")
(both "[~5d] [~2,'0d] [~8,'0b] [~4a] [~4@a] [~1a]" 42 7 5 'ab 'ab 'long)
; expect: ("[   42] [07] [00000101] [ab  ] [  ab] [long]" "[   42] [07] [00000101] [ab  ] [  ab] [long]")
(both "~,2f ~,1f ~7,3f ~,2f ~,2f ~f" 3.14159 -0.25 2.5 0.999 7 1.5)
; expect: ("3.14 -0.3   2.500 1.00 7.00 1.5" "3.14 -0.3   2.500 1.00 7.00 1.5")
(format #t "~a is ~,1f~%" 'heat 21.55)
; expect: heat is 21.6
(show (call-with-output-string (lambda (port) (format port "~a-~a" 1 2))))
; expect: ("1-2")
