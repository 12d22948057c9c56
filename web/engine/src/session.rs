//! One job on a real board: flashing its firmware, or uploading a program and following it.

use std::cell::RefCell;
use std::mem::take;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use smidge_bytecode::FaultCode;
use smidge_bytecode::message::{BAUD, State};
use smidge_language::Built;
use smidge_link::{
    BOOT_WAIT, Contents, Device, Edition, Found, Glance, Monitor, Transfer, Uploader,
};
use smidge_simulator::inspect::Inspection;

use crate::port::{Outcome, PagePort};
use crate::project::{Project, fault};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Job {
    Flash,
    Upload,
}

/// What the page has yet to be told, and what it has typed.
#[derive(Default, Serialize)]
struct News {
    output: Vec<u8>,
    notes: Vec<String>,
    /// What is being done, and how much of it is.
    progress: Option<(&'static str, usize, usize)>,
    #[serde(skip)]
    typed: String,
}

pub struct Session {
    port: PagePort,
    news: Rc<RefCell<News>>,
    /// It gives how the program ended, or null if none was started.
    work: Pin<Box<dyn Future<Output = Result<Value>>>>,
}

impl Session {
    pub fn new(project: Project, job: Job) -> Self {
        let (port, news) = (PagePort::default(), Rc::<RefCell<News>>::default());
        let (own_port, own_news) = (port.clone(), news.clone());
        let work = Box::pin(async move {
            let mut work = Work { device: Device::new(own_port, BAUD), news: own_news, project };
            match job {
                Job::Flash => work.flash().await.map(|()| Value::Null),
                Job::Upload => {
                    let built = work.upload().await?;
                    work.follow(&built).await
                }
            }
        });
        Self { port, news, work }
    }

    /// Goes on until the next order for the port, or the end.
    pub fn resume(&mut self, outcome: Outcome) -> Value {
        let mut exchange = self.port.0.borrow_mut();
        exchange.received.extend(outcome.received);
        (exchange.now, exchange.is_gone) =
            (Duration::from_secs_f64(outcome.now / 1000.0), outcome.is_gone);
        drop(exchange);
        self.news.borrow_mut().typed += &outcome.typed;
        let (ending, error) = match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(Ok(ending)) => (ending, None),
            Poll::Ready(Err(error)) => (Value::Null, Some(format!("{error:#}"))),
            Poll::Pending => (Value::Null, None),
        };
        let mut news = self.news.borrow_mut();
        let typed = take(&mut news.typed);
        let news = std::mem::replace(&mut *news, News { typed, ..News::default() });
        let order = self.port.0.borrow_mut().order.take();
        json!({ "news": news, "order": order, "ending": ending, "error": error })
    }
}

fn progress(news: &Rc<RefCell<News>>, doing: &'static str) -> impl FnMut(usize, usize) + use<> {
    let news = news.clone();
    move |done, all| news.borrow_mut().progress = Some((doing, done, all))
}

struct Work {
    device: Device<PagePort>,
    news: Rc<RefCell<News>>,
    project: Project,
}

impl Work {
    fn note(&self, text: String) {
        self.news.borrow_mut().notes.push(text);
    }

    async fn flash(&mut self) -> Result<()> {
        let board = self.project.board()?;
        let contents = Contents::stock(&Edition::stock(&board)?, None)?;
        self.device.flash(&board, &contents, progress(&self.news, "Flashing")).await?;
        self.device.identify_after_flashing().await?;
        self.note(format!("wrote and verified the stock firmware for {}", board.name));
        Ok(())
    }

    /// Stores the program, with the edition of the firmware that it needs, and starts it.
    async fn upload(&mut self) -> Result<Built> {
        let chosen = self.project.board()?;
        let found = self.device.find(BOOT_WAIT).await?;
        let board = match &found {
            Found::Unfinished(board) => (**board).clone(),
            _ => self.device.describe(None).await?.board,
        };
        let is_chosen = board.name == chosen.name || chosen.base.as_ref() == Some(&board.name);
        ensure!(is_chosen, "this board is {}, not {}; choose that one", board.name, chosen.name);
        let mut uploader = Uploader::new(board, &found)?;
        let built = self.project.build(uploader.board().clone())?;
        let begin = |transfer: Transfer| match transfer {
            Transfer::Firmware(_) => Ok(progress(&self.news, "Changing the firmware")),
            Transfer::Program => Ok(progress(&self.news, "Uploading")),
        };
        let (image, edition) = (&built.program.image, built.edition.as_ref());
        uploader.store(&mut self.device, image, edition, begin).await?;
        self.note(format!("stored {}", built.size()));
        self.device.start().await.map(|()| built)
    }

    async fn follow(&mut self, built: &Built) -> Result<Value> {
        let mut monitor = Monitor::default();
        progress(&self.news, "Running on the board")(0, 0);
        loop {
            monitor.feed(take(&mut self.news.borrow_mut().typed).as_bytes());
            let Glance { output, status } = monitor.glance(&mut self.device).await?;
            self.news.borrow_mut().output.extend(output);
            match status.state {
                _ if status.reset => self.note("the board was reset".into()),
                State::Running => monitor.pause(&mut self.device).await,
                State::Finished => return Ok(json!({ "status": status.code })),
                State::Stopped => return Err(self.device.why_stopped(&built.board).await),
                State::Faulted => {
                    let state = self.device.snapshot(&built.program.image).await?;
                    let debug = built.program.debug.as_ref();
                    let inspection = Inspection { state: state.as_ref(), debug };
                    return Ok(fault(&inspection, FaultCode(status.code), built));
                }
            }
        }
    }
}
