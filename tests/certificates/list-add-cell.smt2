; An acyclic segment grows by a cell if its new end is allocated elsewhere.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((next Loc)) (and (distinct from to) (sep (pto from next) (ls next to))))))

(declare-const x Loc)
(declare-const y Loc)
(declare-const z Loc)
(declare-const w Loc)
(assert (sep (ls x y) (pto y z) (pto z w)))
(assert (not (sep (ls x z) (pto z w))))
(check-sat)
