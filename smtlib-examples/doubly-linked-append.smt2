; Two doubly linked segments make one.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-datatype Node ((node (next Loc) (prev Loc))))
(declare-heap (Loc Node))

(define-fun-rec dll ((first Loc) (before Loc) (last Loc) (after Loc)) Bool
  (or (and (= first after) (= before last) emp)
      (exists ((u Loc)) (sep (pto first (node u before)) (dll u first last after)))))

(declare-const a Loc)
(declare-const b Loc)
(declare-const c Loc)
(declare-const d Loc)
(assert (sep (dll a nil b c) (dll c b d nil)))
(assert (not (dll a nil d nil)))
(check-sat)
