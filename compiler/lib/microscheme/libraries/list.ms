;;; The older names for folds. The other list procedures are always there.

(define (foldl combine result items) (fold combine result items))
(define (foldr combine result items) (fold-right combine result items))
