import Certify.Whole.Group

/-! The claim Width. An operator that flips a row of one complete basis flips a row of every other. -/
namespace Certify.Width
open Spec Reduction Paulis

structure Hint where
  operators : Rows
  byDistance : Bool

instance : Input Hint := ⟨Hint.mk <$> input <*> input⟩

def ofGroup (lower upper : Nat) (hint : Hint) (g : Group) : Reduction :=
  require "Width: a row of the basis is heavier than `upper`"
    (fun _ => Statement.heaviestPauli g.n (g.LX ++ g.LZ) ≤ upper) ++
  require "Width: no operator flips a row of the basis"
    (fun _ => (g.LX ++ g.LZ).any (Group.flips g.n hint.operators)) ++
  g.lowerBound [] hint.operators lower hint.byDistance

def reduce (lower upper : Nat) (hint : Hint) (claim : Claim) (kind : KindHint) : Reduction :=
  Group.reduceWith claim kind (ofGroup lower upper hint)

variable {lower upper : Nat} {hint : Hint}

theorem le_heaviest {n : Nat} {basis : Matrix (2 * n)} {p : BitVec (2 * n)} (member : p ∈ basis) :
    qubitsTouched p ≤ heaviest basis := by
  have grows (numbers : List Nat) (start : Nat) : ∀ number ∈ start :: numbers, number ≤ numbers.foldl max start := by
    induction numbers generalizing start with
    | nil => simp
    | cons first rest ih =>
      have := ih (max start first)
      simp only [List.forall_mem_cons, List.foldl_cons] at this ⊢
      exact ⟨by omega, by omega, this.2⟩
  exact grows _ 0 _ (.tail _ (List.mem_map_of_mem member))

theorem of_ofGroup (g : Group) (valid : g.Valid) (done : (ofGroup lower upper hint g).Done) :
    (Distance.between lower upper).Holds (IsBasis g.G) heaviest := by
  simp only [ofGroup, done_append, done_require, decide_eq_true_eq, List.any_eq_true, and_assoc] at done
  obtain ⟨light, ⟨row, listed, flips⟩, bounded⟩ := done
  have passes {p} (bare : Commutes g.G p) : Commutes g.S p := fun s member =>
    commutes_with_span bare (valid.inside s member)
  have own : IsBasis g.G (matrix _ (g.LX ++ g.LZ)) := by
    rw [matrix_append]
    exact ⟨⟨_, _, _, rfl, valid.group.canonical⟩, valid.group.bare,
      fun p bare => (valid.group.complete p).mp (passes bare)⟩
  refine ⟨fun basis ⟨_, bare, complete⟩ => ?_, _, own, ?_⟩
  · obtain ⟨p, member, odd⟩ : ∃ p ∈ basis, ¬ Commutes (matrix _ hint.operators) p := by
      false_or_by_contra
      rename_i none
      exact Group.of_flips flips <| span_commutes (complete _ (own.2.1 _ (List.mem_map_of_mem listed))) <|
        List.forall_mem_append.mpr ⟨Group.bare_of_lowerBound bounded, by simpa using none⟩
    exact Nat.le_trans (valid.lower_le bounded (passes (bare p member)) nofun odd) (le_heaviest member)
  · rwa [Statement.heaviestPauli_eq fun row member => valid.formed row (by grind)] at light

theorem sound {claim : Claim} {kind : KindHint} (holds : claim.Holds)
    (done : (reduce lower upper hint claim kind).Done) :
    (Further.width (.between lower upper)).Holds claim := by
  rw [Further.Holds]
  exact Group.of_reduceWith holds done of_ofGroup

end Certify.Width
