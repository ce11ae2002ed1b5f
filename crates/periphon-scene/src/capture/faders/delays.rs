//! By how many samples each track reaches the Monitor later than its Periphon sent it.
//!
//! It looks at some windows of the song. In each it takes all the other tracks out of the mix, as far as their delays are
//! known, and slides the track along what is left. Each round leaves less of the others, so a few of them settle it.

use super::estimates::Fit;
use super::frame::{Mix, MixReader};
use super::linear::{energy, most_common};
use super::parallel;
use crate::Error;
use crate::capture::stream::Stream;

/// The frames in a window, which is about 0.7 s. A delay of up to half of that is found, early or late.
const WINDOW_FRAMES: usize = 16;
/// So many windows are spread over the song.
const WINDOWS: i64 = 16;
/// More are added for a track that sounds in fewer than this.
const WINDOWS_PER_TRACK: usize = 4;
const MOST_ROUNDS: usize = 4;
/// The best delay is believed if its score is this many times the mean.
const SIGNIFICANT: f32 = 6.0;
/// A delay that is expected is kept unless another scores this many times as well.
const PREFERENCE: f32 = 2.0;
/// Taking this much of the sample before from each evens out the spectrum of music, which sharpens the peak.
const EMPHASIS: f32 = 0.95;

/// `progress` is told the share that is done.
pub(super) fn find(mix: &Mix, progress: &mut dyn FnMut(f64) -> Result<(), Error>) -> Result<Vec<i64>, Error> {
    let length = WINDOW_FRAMES * mix.frame_length;
    let reach = length / 2;
    let starts = window_starts(mix, length as i64);
    let transforms = (periphon_fft::forward(2 * length), periphon_fft::inverse(2 * length));
    // A lag counts samples into a track's longer window. This one is that of a host that makes up for all latency.
    let mut lags = vec![reach; mix.tracks.len()];
    for round in 0..MOST_ROUNDS {
        let mut scores = vec![vec![0.0; length + 1]; lags.len()];
        let window =
            || Window { mix, reader: mix.reader(), length, transforms: transforms.clone(), folded: Vec::new() };
        let score = |window: &mut Window, index: usize| window.scores(starts[index], &lags);
        parallel::in_order(starts.len(), window, score, |index, own| {
            for (track, own) in own {
                scores[track].iter_mut().zip(own).for_each(|(sum, score)| *sum += score);
            }
            progress((round as f64 + index as f64 / starts.len() as f64) / MOST_ROUNDS as f64)
        })?;
        let chosen = choose(&scores, &lags, reach);
        if std::mem::replace(&mut lags, chosen) == lags {
            break;
        }
    }
    Ok(lags.iter().zip(mix.tracks).map(|(&lag, track)| reach as i64 - lag as i64 - i64::from(track.latency)).collect())
}

fn window_starts(mix: &Mix, length: i64) -> Vec<i64> {
    let span = mix.span();
    let last = (span.end - length).max(span.start);
    let step = ((last - span.start) / WINDOWS).max(length / 2);
    let mut starts: Vec<i64> = (span.start..=last).step_by(step as usize).collect();
    for track in mix.tracks {
        let sounding = track.stored.sounding(Stream::Sent);
        let sounds_in = |start: i64| {
            sounding.get(sounding.partition_point(|&at| at < start)).is_some_and(|&at| at < start + length)
        };
        if !sounding.is_empty() && starts.iter().filter(|&&start| sounds_in(start)).count() < WINDOWS_PER_TRACK {
            for part in 0..WINDOWS_PER_TRACK {
                let start = (sounding[part * sounding.len() / WINDOWS_PER_TRACK] - length / 4).clamp(span.start, last);
                starts
                    .extend(Some(start).filter(|start| starts.iter().all(|known| (known - start).abs() > length / 4)));
            }
        }
    }
    starts.sort_unstable();
    starts
}

/// A track whose sound does not tell its lag has the one that most tracks have.
fn choose(scores: &[Vec<f32>], current: &[usize], expected: usize) -> Vec<usize> {
    let best = |scores: &Vec<f32>| {
        let mean = scores.iter().sum::<f32>() / scores.len() as f32;
        (0..scores.len())
            .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
            .filter(|&lag| scores[lag] > SIGNIFICANT * mean)
    };
    let preferring = |track: usize, best: usize, preferred: &[usize]| {
        preferred.iter().copied().find(|&lag| PREFERENCE * scores[track][lag] >= scores[track][best]).unwrap_or(best)
    };
    let found: Vec<Option<usize>> = scores.iter().map(best).collect();
    let votes = found.iter().enumerate().filter_map(|(track, best)| Some(preferring(track, (*best)?, &[expected])));
    let usual = most_common(votes).unwrap_or(expected);
    let chosen = |(track, best): (usize, &Option<usize>)| {
        best.map_or(usual, |best| preferring(track, best, &[expected, usual, current[track]]))
    };
    found.iter().enumerate().map(chosen).collect()
}

/// One thread's work on windows.
struct Window<'a> {
    mix: &'a Mix<'a>,
    reader: MixReader<'a>,
    length: usize,
    transforms: (periphon_fft::Forward, periphon_fft::Inverse),
    folded: Vec<f32>,
}

impl Window<'_> {
    /// For each track that sounds in the window from the song's sample `start`, a score for each lag.
    fn scores(&mut self, start: i64, lags: &[usize]) -> Result<Vec<(usize, Vec<f32>)>, Error> {
        let length = self.length;
        self.reader.heard(start, length, &mut self.folded)?;
        let mut rest = self.in_mono(length);
        let mut sent = Vec::new();
        for (index, track) in self.mix.tracks.iter().enumerate() {
            let first = start + i64::from(track.latency) - length as i64 / 2;
            self.reader.sent(index, first, 2 * length, &mut self.folded)?;
            sent.extend(Some((index, self.in_mono(2 * length))).filter(|(_, signal)| energy(signal) > 0.0));
        }
        let lined_up = |index: usize| &sent[index].1[lags[sent[index].0]..][..length];
        let sounding: Vec<usize> = (0..sent.len()).filter(|&index| energy(lined_up(index)) > 1e-14).collect();
        let fit = Fit::new(&sounding.iter().map(|&index| lined_up(index)).collect::<Vec<_>>(), &rest);
        let mut gains = vec![0.0; sent.len()];
        for (&index, &gain) in sounding.iter().zip(&fit.gains) {
            gains[index] = gain as f32;
            rest.iter_mut().zip(lined_up(index)).for_each(|(rest, sample)| *rest -= gain as f32 * sample);
        }
        let score = |(index, gain): (usize, f32)| {
            let own = rest.iter().zip(lined_up(index)).map(|(rest, sample)| rest + gain * sample).collect();
            (sent[index].0, self.match_at_each_lag(own, &sent[index].1))
        };
        Ok(gains.into_iter().enumerate().map(score).collect())
    }

    /// The folded channels that were read last, as one emphasised signal.
    fn in_mono(&self, length: usize) -> Vec<f32> {
        let mut mono = vec![0.0; length];
        // Unequal weights keep a sound that is out of phase between two channels.
        for (channel, weight) in self.folded.chunks(length).zip([1.0, 0.6, 0.85, 0.7]) {
            for ((sum, sample), before) in mono[1..].iter_mut().zip(&channel[1..]).zip(channel) {
                *sum += weight * (sample - EMPHASIS * before);
            }
        }
        mono
    }

    /// For each lag into `sent`, the energy of `heard` that it explains over the energy that it leaves.
    fn match_at_each_lag(&self, mut heard: Vec<f32>, sent: &[f32]) -> Vec<f32> {
        let (forward, inverse) = &self.transforms;
        let heard_energy = energy(&heard);
        heard.resize(sent.len(), 0.0);
        let [mut spectrum, of_sent] = [heard, sent.to_vec()].map(|mut signal| {
            let mut spectrum = forward.make_output_vec();
            _ = forward.process(&mut signal, &mut spectrum);
            spectrum
        });
        spectrum.iter_mut().zip(of_sent).for_each(|(heard, sent)| *heard = heard.conj() * sent);
        let mut correlations = inverse.make_output_vec();
        _ = inverse.process(&mut spectrum, &mut correlations);

        let square = |sample: Option<&f32>| sample.map_or(0.0, |&sample| f64::from(sample).powi(2));
        // Where hardly any of the track is in the window, rounding must not pass for a match.
        let least_energy = 1e-6 * energy(sent);
        let mut sent_energy: f64 = sent[..self.length].iter().map(|sample| square(Some(sample))).sum();
        let score = |(lag, correlation): (usize, &f32)| {
            let correlation = f64::from(correlation.max(0.0)) / sent.len() as f64;
            let most = (sent_energy.max(least_energy) * heard_energy).max(f64::MIN_POSITIVE);
            sent_energy += square(sent.get(lag + self.length)) - square(sent.get(lag));
            let explained = (correlation * correlation).min(most);
            (explained / (1.0001 * most - explained)) as f32
        };
        correlations[..=self.length].iter().enumerate().map(score).collect()
    }
}
