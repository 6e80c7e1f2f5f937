(* What the exported proofs are built from. Coq checks it, so nobody needs to read it. *)

From Coq Require Export Arith ZArith Reals Bool Lra Lia Psatz.
From Coq Require Import Classical_Prop.
From Coq Require Rlogic.
Require Export Statement.
Open Scope R_scope.

(* A proof supposes that a boolean has a value, and derives False. *)
Definition yes' (b : bool) : Prop := b = true.
Definition no' (b : bool) : Prop := b = false.
Definition is'true : yes' true := eq_refl.
Definition is'false : no' false := eq_refl.

Lemma clash' b : yes' b -> no' b -> False. Proof. unfold yes', no'; congruence. Qed.
Lemma so'yes b : (no' b -> False) -> yes' b. Proof. unfold yes', no'; destruct b; tauto. Qed.
Lemma so'no b : (yes' b -> False) -> no' b. Proof. unfold yes', no'; destruct b; tauto. Qed.
Lemma and'is a b : yes' a -> yes' b -> yes' (a && b). Proof. now intros ->. Qed.
Lemma and'left a b : yes' (a && b) -> yes' a. Proof. now destruct a. Qed.
Lemma and'right a b : yes' (a && b) -> yes' b. Proof. now destruct a. Qed.
Lemma apply' a b : yes' (implb a b) -> yes' a -> yes' b. Proof. now destruct a. Qed.
Lemma assume' a b : (yes' a -> yes' b) -> yes' (implb a b).
Proof. destruct a; intro H; [now apply H | reflexivity]. Qed.

(* Each comparison decides its proposition. *)
Definition same (A : Type) (a b : A) : bool := if Rlogic.sig_not_dec (a = b) then true else false.

Ltac decide'all := unfold yes', no', Rleb, Rltb, Reqb, same; repeat match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b) as [? | ?%Rnot_le_lt]
  | |- context [Rlt_dec ?a ?b] => destruct (Rlt_dec a b) as [? | ?%Rnot_lt_le]
  | |- context [Req_EM_T ?a ?b] => destruct (Req_EM_T a b)
  | |- context [Rlogic.sig_not_dec ?p] => destruct (Rlogic.sig_not_dec p) as [?%NNPP | ?]
  end; rewrite ?andb_false_r.
Ltac decided := decide'all; intro; solve [easy | lra].

Lemma le'yes a b : yes' (a <=? b) -> a <= b. Proof. decided. Qed.
Lemma le'no a b : no' (a <=? b) -> b < a. Proof. decided. Qed.
Lemma le'is a b : a <= b -> yes' (a <=? b). Proof. decided. Qed.
Lemma lt'yes a b : yes' (a <? b) -> a < b. Proof. decided. Qed.
Lemma lt'no a b : no' (a <? b) -> b <= a. Proof. decided. Qed.
Lemma lt'is a b : a < b -> yes' (a <? b). Proof. decided. Qed.
Lemma eq'yes a b : yes' (a =? b) -> a = b. Proof. decided. Qed.
Lemma eq'no a b : no' (a =? b) -> a <> b. Proof. decided. Qed.
Lemma eq'is a b : a = b -> yes' (a =? b). Proof. decided. Qed.
Lemma same'yes A a b : yes' (same A a b) -> a = b. Proof. decided. Qed.
Lemma same'no A a b : no' (same A a b) -> a <> b. Proof. decided. Qed.
Lemma same'is A a b : a = b -> yes' (same A a b). Proof. decided. Qed.
Lemma iff'yes a b : yes' (eqb a b) -> a = b. Proof. now destruct a, b. Qed.
Lemma iff'no a b : no' (eqb a b) -> a <> b. Proof. now destruct a, b. Qed.
Lemma iff'is a b : a = b -> yes' (eqb a b). Proof. now destruct a, b. Qed.

(* The small lemmas, one tactic for each of the kernel's rules logic, ring, replace and lists. *)
Ltac integers' := repeat match goal with
  | H : IZR _ = IZR _ |- _ => apply eq_IZR in H
  | H : IZR _ <= IZR _ |- _ => apply le_IZR in H
  | H : IZR _ < IZR _ |- _ => apply lt_IZR in H
  end.
Ltac in'reals := repeat match goal with
  | |- context [IZR (?a + ?b)] => rewrite (plus_IZR a b)
  | |- context [IZR (?a - ?b)] => rewrite (minus_IZR a b)
  | |- context [IZR (?a * ?b)] => rewrite (mult_IZR a b)
  end.
Definition length' {A} (size : A -> nat) (s : A) : Z := Z.of_nat (size s).

Ltac by'cases := repeat match goal with b : bool |- _ => destruct b end; cbn; congruence.
Ltac by'arithmetic := in'reals; lra.
Ltac by'equality := intros; integers'; subst; congruence.
Ltac by'shape := match goal with s : _ |- _ => destruct s end; cbn; congruence.
Ltac by'length := match goal with s : _ |- _ => destruct s end; unfold length';
  [discriminate | intros _ H%le_IZR%Nat2Z.inj_le; cbn in H; lia].

(* The kernel's four rules of arithmetic and its two axioms, from the library. *)
Ltac settled tactic := decide'all; try reflexivity; exfalso; tactic.
Ltac prove'signs a b := settled nra.
Ltac prove'integers a b := settled ltac:(integers'; assert (a <> b) by congruence; lia).
Ltac prove'floors x := destruct (base_Int_part x); in'reals; settled lra.
Ltac prove'quotients a b := settled ltac:(assert (a / b * b = a) by (now field); lra).
Ltac prove'exp_tangent x := apply le'is, exp_ineq1_le.
Ltac prove'exp_of_a_sum x y := apply eq'is, exp_plus.

(* Computes the statement's functions at given numbers. *)
Ltac simplified := cbv -[Rplus Rminus Rmult Rdiv Rle Rlt IZR Rleb Rltb Reqb].
Ltac evaluate := simplified; repeat (match goal with
  | |- context [?a <=? ?b] =>
      first [rewrite (le'is a b) by lra | rewrite (so'no (a <=? b)) by (intros ?%le'yes; lra)]
  | |- context [?a <? ?b] =>
      first [rewrite (lt'is a b) by lra | rewrite (so'no (a <? b)) by (intros ?%lt'yes; lra)]
  | |- context [?a =? ?b] =>
      first [rewrite (eq'is a b) by lra | rewrite (so'no (a =? b)) by (intros ?%eq'yes; lra)]
  end; simplified); solve [reflexivity | lra].
