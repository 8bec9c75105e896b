; Mutual recursion: every list has an even or an odd length.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(define-fun-rec ls ((from Loc) (to Loc)) Bool
  (or (and (= from to) emp)
      (exists ((next Loc)) (sep (pto from next) (ls next to)))))

(define-funs-rec ((even ((from Loc) (to Loc)) Bool) (odd ((from Loc) (to Loc)) Bool))
  ((or (and (= from to) emp) (exists ((next Loc)) (sep (pto from next) (odd next to))))
   (exists ((next Loc)) (sep (pto from next) (even next to)))))

(declare-const x Loc)
(declare-const y Loc)
(assert (ls x y))
(assert (not (or (even x y) (odd x y))))
(check-sat)
