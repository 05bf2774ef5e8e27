//! What a token allows.

use super::*;
use crate::service::plagiarism::PlagiarismOptions;
use crate::store::Right;

async fn grant(service: &Service, name: &str, corpora: &[&str]) -> Grant {
    let corpora = corpora.iter().map(|&corpus| corpus.into()).collect();
    let secret = create_token(&service.store, name, Right::Read, corpora).await;
    service.grant(&secret.unwrap()).await.unwrap().unwrap()
}

#[tokio::test]
async fn the_first_token_is_made_once_and_works_until_it_is_revoked() {
    let fixture = Fixture::new().await;
    let service = &fixture.service;
    let secret = service.ensure_token().await.unwrap().unwrap();
    assert_eq!(service.ensure_token().await.unwrap(), None);
    let grant = service.grant(&secret).await.unwrap().unwrap();
    assert_eq!(grant.right, Right::Admin);
    assert!(service.grant("unknown").await.unwrap().is_none());

    service.store.revoke_token("admin").await.unwrap();
    assert!(service.grant(&secret).await.unwrap().is_none());
}

#[tokio::test]
async fn a_token_has_the_lower_rights_and_only_its_own_corpora() {
    let fixture = Fixture::new().await;
    let service = &fixture.service;
    service.create_corpus("other").await.unwrap();
    let reader = grant(service, "reader", &[MAIN]).await;

    assert!(reader.require(Right::Check).is_ok());
    assert!(matches!(
        reader.require(Right::Write),
        Err(Error::Forbidden(_))
    ));
    assert!(reader.require_corpus(MAIN).is_ok());
    assert!(matches!(
        reader.require_corpus("other"),
        Err(Error::Forbidden(_))
    ));
    assert_eq!(service.corpora(&reader, Page::ALL).await.unwrap().total, 1);
}

#[tokio::test]
async fn a_report_needs_a_token_for_its_prior_classes_even_after_they_are_deleted() {
    let fixture = Fixture::new().await;
    let service = &fixture.service;
    service.create_corpus("prior").await.unwrap();
    fixture.put(MAIN, "ann/a.py", &function("cost")).await;
    fixture.put("prior", "bob/a.py", &function("sum")).await;
    let options = PlagiarismOptions {
        prior: vec!["prior".into()],
        ..Default::default()
    };
    let request = ReportRequest::Plagiarism(options);
    let id = service.start_report(MAIN, request).await.unwrap().info.id;
    fixture.settle().await;

    let narrow = grant(service, "narrow", &[MAIN]).await;
    let wide = grant(service, "wide", &[MAIN, "prior"]).await;
    let listed = async |grant| service.reports(grant, MAIN, Page::ALL).await.unwrap().total;
    for is_deleted in [false, true] {
        if is_deleted {
            service.delete_corpus("prior").await.unwrap();
        }
        let refused = service.require_report(&narrow, id).await;
        assert!(matches!(refused, Err(Error::Forbidden(_))));
        assert!(service.require_report(&wide, id).await.is_ok());
        assert_eq!((listed(&narrow).await, listed(&wide).await), (0, 1));
    }
}
