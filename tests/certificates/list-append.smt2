; Two list segments make one. The proof is an induction on the first.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to)))))

(declare-const x Loc)
(declare-const y Loc)
(declare-const z Loc)
(assert (sep (ls x y) (ls y z)))
(assert (not (ls x z)))
(check-sat)
