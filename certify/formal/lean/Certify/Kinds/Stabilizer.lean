import Certify.Kinds.Paulis
import Certify.Linear.Elimination

/-! Stabilizer and subsystem codes. In a stabilizer code the generators G are their own centre S. -/
namespace Certify

namespace Stabilizer
open Spec Elimination Reduction Paulis

def checkGroup (n k : Nat) (G S LX LZ : Rows) : Reduction :=
  wellFormed (2 * n) (G ++ LX ++ LZ) ++
  require "a stabilizer anticommutes with a generator or with the basis" (fun _ => commute n (G ++ (LX ++ LZ)) S) ++
  require "the basis anticommutes with a generator" (fun _ => commute n G (LX ++ LZ)) ++
  require "the basis is not k canonical pairs" (fun _ => canonical n k LX LZ) ++
  require "the basis is not complete" (fun _ => fillsKernel (2 * n) (swap n S) (G ++ (LX ++ LZ)))

def reduceGroup (n k : Nat) (G S LX LZ : Rows) (d : Distance) (witness : Row) : Reduction :=
  checkGroup n k G S LX LZ ++ bounds ⟨3 * n, problemRows n S, problemRows n (LX ++ LZ)⟩ witness d

structure IsGroup {n : Nat} (k : Nat) (G S LX LZ : Matrix (2 * n)) : Prop where
  central : ∀ p ∈ G, Commutes S p
  bare : ∀ p ∈ LX ++ LZ, Commutes G p
  canonical : Canonical k LX LZ
  complete : ∀ p, Commutes S p ↔ RowSpace (G ++ (LX ++ LZ)) p

theorem of_checkGroup {n k : Nat} {G S LX LZ : Rows} (done : (checkGroup n k G S LX LZ).Done) :
    WellFormed (2 * n) (G ++ LX ++ LZ) ∧
      IsGroup k (matrix (2 * n) G) (matrix (2 * n) S) (matrix (2 * n) LX) (matrix (2 * n) LZ) := by
  simp only [checkGroup, done_append, done_require, and_assoc] at done
  obtain ⟨formed, withS, withBasis, pairs, fills⟩ := done
  have central := of_commute withS
  have bare := of_commute withBasis
  have complete := of_fillsKernel fills (Products.of_orthogonal withS)
  simp only [matrix_append, kernel_swap] at central bare complete
  exact ⟨of_wellFormed formed, (List.forall_mem_append.mp central).1, commutes_symm bare, of_canonical pairs, complete⟩

section
variable {n k : Nat} {G S LX LZ : Matrix (2 * n)}

/-- What commutes with the stabilizers lies in the group exactly when it commutes with the basis. -/
theorem IsGroup.logical_iff (group : IsGroup k G S LX LZ) (p : BitVec (2 * n)) :
    Commutes S p ∧ ¬ Commutes (LX ++ LZ) p ↔ Commutes S p ∧ ¬ RowSpace G p := by
  have bare := commutes_symm group.bare
  refine and_congr_right fun passes => not_congr ⟨fun even => ?_, (span_commutes · bare)⟩
  obtain ⟨g, inG, rest⟩ := ((group.complete p).mp passes).split
  have zero := eq_zero_of_canonical group.canonical rest (commutes_xor even (span_commutes inG bare))
  rwa [BitVec.xor_eq_zero_iff.mp zero]

theorem IsGroup.dressed_iff (group : IsGroup k G S LX LZ) (inside : ∀ s ∈ S, RowSpace G s) (p : BitVec (2 * n)) :
    Commutes S p ∧ ¬ RowSpace G p ↔ Dressed G p := by
  refine and_congr_left fun _ => ⟨fun passes s centre => ?_, fun dressed s member => ?_⟩
  · rw [anticommute_comm]
    exact commutes_with_span (List.forall_mem_append.mpr ⟨centre.2, span_commutes centre.1 (commutes_symm group.bare)⟩)
      ((group.complete p).mp passes)
  · exact dressed s ⟨inside s member, commutes_symm group.central s member⟩

end

theorem of_reduceGroup {n k : Nat} {G S LX LZ : Rows} {d : Distance} {witness : Row}
    (done : (reduceGroup n k G S LX LZ d witness).Done) : WellFormed (2 * n) (G ++ LX ++ LZ) ∧
      IsGroup k (matrix (2 * n) G) (matrix (2 * n) S) (matrix (2 * n) LX) (matrix (2 * n) LZ) ∧
      d.Holds (fun p => Commutes (matrix (2 * n) S) p ∧ ¬ RowSpace (matrix (2 * n) G) p) qubitsTouched := by
  have ⟨grouped, bounded⟩ := done_append.mp done
  have ⟨formed, group⟩ := of_checkGroup grouped
  have distance := distance_of_problem (of_bounds bounded)
  rw [matrix_append] at distance
  exact ⟨formed, group, distance.congr group.logical_iff⟩

def reduce (n k : Nat) (S LX LZ : Rows) (d : Distance) (witness : Row) : Reduction :=
  reduceGroup n k S S LX LZ d witness

theorem sound {n k : Nat} {S LX LZ : Rows} {d : Distance} {witness : Row}
    (done : (reduce n k S LX LZ d witness).Done) : (Claim.stabilizer n k S LX LZ d).Holds :=
  have ⟨formed, group, distance⟩ := of_reduceGroup done
  ⟨formed, group.central, group.canonical, group.complete, distance⟩

end Stabilizer

namespace Subsystem
open Spec Elimination Reduction Paulis

structure Hint where
  centre : Rows
  /-- The Pauli operators of the gauge qubits. -/
  gaugeX : Rows
  gaugeZ : Rows
  witness : Row

def reduce (n k r : Nat) (G LX LZ : Rows) (d : Distance) (hint : Hint) : Reduction :=
  let generators := hint.centre ++ (hint.gaugeX ++ hint.gaugeZ)
  require "the number of gauge qubits is wrong" (fun _ => canonical n r hint.gaugeX hint.gaugeZ) ++
  require "the centre and the gauge qubits do not generate the gauge group"
    (fun _ => spans (2 * n) G generators && spans (2 * n) generators G) ++
  Stabilizer.reduceGroup n k G hint.centre LX LZ d hint.witness

theorem sound {n k r : Nat} {G LX LZ : Rows} {d : Distance} {hint : Hint}
    (done : (reduce n k r G LX LZ d hint).Done) : (Claim.subsystem n k r G LX LZ d).Holds := by
  simp only [reduce, done_append (second := Stabilizer.reduceGroup ..), done_append (first := require ..), done_require,
    Bool.and_eq_true, and_assoc] at done
  obtain ⟨pairs, inside, generate, grouped⟩ := done
  have ⟨formed, group, distance⟩ := Stabilizer.of_reduceGroup grouped
  have inside := of_spans inside
  have generate := of_spans generate
  simp only [matrix_append] at inside generate
  have ⟨centreInside, pairsInside⟩ := List.forall_mem_append.mp inside
  have central {s} (inS : RowSpace (matrix (2 * n) hint.centre) s) : Centre (matrix (2 * n) G) s :=
    ⟨inS.trans centreInside, span_commutes inS (commutes_symm group.central)⟩
  refine ⟨formed, ⟨_, _, of_canonical pairs, fun g => ⟨fun inG => ?_, fun ⟨s, centre, rest⟩ => ?_⟩⟩, group.canonical,
    group.bare, fun p bare => ?_, distance.congr (group.dressed_iff centreInside)⟩
  · obtain ⟨s, inS, rest⟩ := (inG.trans generate).split
    exact ⟨s, central inS, rest⟩
  · simpa [BitVec.xor_assoc] using (rest.trans pairsInside).xor centre.1
  · exact (group.complete p).mp fun s member => commutes_with_span bare (centreInside s member)

end Subsystem
end Certify
