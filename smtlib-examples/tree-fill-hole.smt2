; A tree with a hole, and a tree for the hole, make a tree.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-datatype Node ((node (left Loc) (right Loc))))
(declare-heap (Loc Node))

(define-fun-rec tree ((root Loc)) Bool
  (or (and (= root nil) emp)
      (exists ((l Loc) (r Loc)) (sep (pto root (node l r)) (tree l) (tree r)))))

(define-fun-rec context ((root Loc) (hole Loc)) Bool
  (or (and (= root hole) emp)
      (exists ((l Loc) (r Loc)) (sep (pto root (node l r)) (context l hole) (tree r)))
      (exists ((l Loc) (r Loc)) (sep (pto root (node l r)) (tree l) (context r hole)))))

(declare-const x Loc)
(declare-const y Loc)
(assert (sep (context x y) (tree y)))
(assert (not (tree x)))
(check-sat)
