; The induction needs to keep the disequation of the two results.
(set-info :status unsat)
(declare-datatype Nat ((zero) (succ (pred Nat))))
(define-fun-rec plus ((a Nat) (b Nat)) Nat (match a ((zero b) ((succ c) (succ (plus c b))))))
(declare-const n Nat)
(declare-const m Nat)
(assert (distinct (plus n (succ m)) (succ (plus n m))))
(check-sat)
