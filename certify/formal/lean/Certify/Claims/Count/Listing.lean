import Certify.Claims.Count.Words
import Certify.Kinds.Exchange
import Certify.Rules.Search
import Std.Data.HashSet

/-! The list of the lightest logicals of one problem, and the three proofs that it leaves none out. -/
namespace Certify.Counting
open Spec Reduction

inductive Completeness where
  | unproved
  | distance
  | exchange (permutation : List Nat)
  | search (hint : Search.Hint)

/-- The numbers are those of `hints/claims/count.py`. -/
instance : Input Completeness where
  read := do
    match ← readFourBytes with
    | 0 => return .unproved
    | 1 => return .distance
    | 2 => .exchange <$> input
    | 3 => .search <$> input
    | _ => throw "a count names no rule"

structure Hint where
  /-- Every listed word, in lexicographic order. -/
  words : Rows
  proof : Completeness

instance : Input Hint := ⟨Hint.mk <$> input <*> input⟩

structure Listing extends Hint where
  problem : Problem
  /-- The lower bound on the problem's distance. -/
  known : Nat
  count : Count

def isAmong (words : Std.HashSet Row) (word : Row) : Bool := words.contains word.mergeSort

theorem of_isAmong {words : Rows} (word : Row) (checked : isAmong (.ofList words) word = true) :
    ∃ listed ∈ words, listed ⊆ word :=
  ⟨word.mergeSort, by simpa [isAmong] using checked, fun _ => List.mem_mergeSort.mp⟩

namespace Listing
variable (l : Listing)

abbrev IsLogical (v : BitVec l.problem.width) : Prop := Logical l.problem.checks l.problem.observables v

/-- Every logical that is light enough holds a listed word. -/
def Covers : Prop := ∀ v, l.problem.IsLogical v → ones l.problem.width v ≤ l.count.weight →
  ∃ word ∈ l.words, ∀ column ∈ word, v column = true

def checkWords : Reduction :=
  wellFormed l.problem.width l.words ++
  require "Count: `weight` is above the lower bound on d" (fun _ => l.count.weight ≤ l.known) ++
  require "Count: the listed words repeat, or are out of order" (fun _ => ascending l.words) ++
  require "Count: `count` is not the number of listed words" (fun _ => l.words.length == l.count.number) ++
  require "Count: a listed word has another weight" (fun _ => l.words.all (·.length == l.count.weight)) ++
  require "Count: a listed word is no logical" fun _ => areLogical l.problem l.words

def setting : Search.Setting :=
  { problem := l.problem, limit := l.count.weight, surcharge := fun _ => 0, listed := l.words }

/-- The proofs that need no other list. -/
def cover : Reduction :=
  match l.proof with
  | .distance => require "Count: `weight` is not below the lower bound on d" fun _ => l.count.weight < l.known
  | .search hint => ⟨Search.treeJobs l.setting (isAmong (.ofList l.words)) hint, []⟩
  | _ => refuse "Count: nothing proves that the count is exact"

def reduce : Reduction := l.checkWords ++ if l.count.exact then l.cover else ⟨[], []⟩

def reduceSide (other : Listing) : Reduction :=
  match l.proof with
  | .exchange permutation =>
    l.checkWords ++
    require "Exchange: the other side's count has no proof of its own, or another weight"
      (fun _ => other.count.exact && !(other.proof matches .exchange _) && other.count.weight == l.count.weight) ++
    require "Exchange: the permutation does not swap the sides"
      (fun _ => Exchange.check l.problem other.problem permutation) ++
    require "Exchange: an image of a word of the other side is not listed" fun _ =>
      let image := Exchange.imageTable permutation
      let words := Std.HashSet.ofList l.words
      other.words.all fun word => isAmong words (word.map image.get)
  | _ => l.reduce

variable {l} {other : Listing}

theorem weight_le (done : l.checkWords.Done) : l.count.weight ≤ l.known := by
  simp only [checkWords, done_append, done_require, decide_eq_true_eq, and_assoc] at done
  exact done.2.1

theorem covers_of_cover (bound : l.problem.AtLeast l.known) (checked : l.checkWords.Done) (done : l.cover.Done) :
    l.Covers := by
  intro v logical light
  unfold cover at done
  split at done
  · have := of_decide_eq_true (done_require.mp done)
    have := bound v logical
    omega
  · false_or_by_contra
    rename_i unlisted
    refine Search.not_cheapest (s := l.setting) of_isAmong done.1 v
      ⟨logical, light, fun u isLogical => ?_, fun word member holds => unlisted ⟨word, member, holds⟩⟩
    have price (u : Nat → Bool) := Search.Setting.priceOf_bounds (s := l.setting) (most := 0) (fun _ => Nat.le_refl _)
      (Search.support l.problem.width u)
    simp only [Search.length_support, Nat.mul_zero, Nat.add_zero] at price
    have lightest := Nat.le_trans light (Nat.le_trans (weight_le checked) (bound u isLogical))
    exact Nat.le_trans (price v).2 (Nat.le_trans (Nat.mul_le_mul_left _ lightest) (price u).1)
  · simp at done

theorem holds_of_covers (bound : l.problem.AtLeast l.known) (done : l.checkWords.Done)
    (covers : l.count.exact → l.Covers) : l.count.Holds l.IsLogical weight := by
  simp only [checkWords, done_append, done_require, decide_eq_true_eq, beq_iff_eq, List.all_eq_true, and_assoc] at done
  obtain ⟨formed, low, ordered, number, weights, logicals⟩ := done
  have formed := of_wellFormed formed
  refine ⟨fun v logical => Nat.le_trans low (bound _ (logical_iff.mp logical)), matrix _ l.words,
    nodup_matrix formed ordered, by simpa, List.forall_mem_map.mpr fun word member => ?_,
    fun exact v logical same => ?_⟩
  · exact ⟨of_areLogical logicals member (formed word member),
      (Formed.weight (formed word member)).trans (weights word member)⟩
  · obtain ⟨word, member, holds⟩ := covers exact _ (logical_iff.mp logical) (Nat.le_of_eq same)
    exact List.mem_map.mpr ⟨word, member,
      Formed.eq_vector (formed word member) holds (by rw [same, weights word member]; exact Nat.le_refl _)⟩

theorem covers_of_reduce (bound : l.problem.AtLeast l.known) (done : l.reduce.Done) (exact : l.count.exact) :
    l.Covers := by
  rw [reduce, if_pos exact, done_append] at done
  exact covers_of_cover bound done.1 done.2

theorem sound (bound : l.problem.AtLeast l.known) (done : l.reduce.Done) : l.count.Holds l.IsLogical weight :=
  holds_of_covers bound (done_append.mp done).1 (covers_of_reduce bound done)

theorem side_sound (bound : l.problem.AtLeast l.known) (otherBound : other.problem.AtLeast other.known)
    (done : (l.reduceSide other).Done) (otherDone : (other.reduceSide l).Done) : l.count.Holds l.IsLogical weight := by
  unfold reduceSide at done
  split at done
  case h_2 => exact sound bound done
  simp only [done_append (second := require ..), done_require, Bool.and_eq_true, beq_iff_eq, List.all_eq_true,
    and_assoc] at done
  obtain ⟨checked, exact, own, same, swaps, moved⟩ := done
  have alone : other.reduce.Done := by
    unfold reduceSide at otherDone
    split at otherDone
    · simp_all
    · exact otherDone
  refine holds_of_covers bound checked fun _ v logical light => ?_
  obtain ⟨u, isLogical, lighter, entry⟩ := Exchange.exists_logical swaps v logical
  obtain ⟨word, member, holds⟩ := covers_of_reduce otherBound alone exact u isLogical (by omega)
  obtain ⟨image, listed, inside⟩ := of_isAmong _ (moved word member)
  refine ⟨image, listed, fun column held => ?_⟩
  obtain ⟨place, inWord, rfl⟩ := List.mem_map.mp (inside held)
  exact entry place (holds place inWord)

end Listing
end Certify.Counting
