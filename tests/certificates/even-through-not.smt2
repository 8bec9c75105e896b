; Structural recursion may pass through `not`: a doubled number is even.
(set-info :status unsat)
(declare-datatype Nat ((zero) (succ (pred Nat))))

(define-fun-rec even ((n Nat)) Bool (match n ((zero true) ((succ m) (not (even m))))))
(define-fun-rec double ((n Nat)) Nat (match n ((zero zero) ((succ m) (succ (succ (double m)))))))

(declare-const n Nat)
(assert (not (even (double n))))
(check-sat)
